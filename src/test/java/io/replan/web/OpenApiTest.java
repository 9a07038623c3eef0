package io.replan.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import jakarta.ws.rs.HttpMethod;
import java.io.IOException;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class OpenApiTest {
    @Test
    void describesExactlyTheRoutesThatTheCodeHas() {
        List<OpenApi.Route> real = new ArrayList<>();
        for (JavaClass type : new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages("io.replan.web")) {
            if (type.isAnnotatedWith(jakarta.ws.rs.Path.class)) {
                for (Method method : type.reflect().getMethods()) {
                    addRoutes(real, method);
                }
            }
        }
        assertThat(OpenApi.routes()).isNotEmpty().containsExactlyInAnyOrderElementsOf(real);
    }

    @Test
    void theManualListsTheSameRoutes() throws IOException {
        List<OpenApi.Route> listed = Pattern.compile("(?m)^\\| `(GET|POST|DELETE) (/\\S+)` \\|")
                .matcher(Files.readString(Path.of("docs/http.md")))
                .results()
                .map(row -> new OpenApi.Route(row.group(1), row.group(2)))
                .toList();
        assertThat(listed).containsExactlyInAnyOrderElementsOf(OpenApi.routes());
    }

    @Test
    void everyReferenceLeadsSomewhere() {
        assertThat(OpenApi.DOCUMENT.findValuesAsText("$ref"))
                .isNotEmpty()
                .allMatch(
                        reference -> OpenApi.DOCUMENT.at(reference.substring(1)).isObject());
    }

    @Test
    void anAnswerWithAFieldTooManyOrTooFewIsNoticed() {
        OpenApi.Route shops = new OpenApi.Route("GET", "/api/shops");
        assertThat(OpenApi.faults(shops, 200, "application/json", "{\"shops\":[]}"))
                .isEmpty();
        assertThat(OpenApi.faults(shops, 200, "application/json", "{\"shops\":[],\"more\":1}"))
                .isNotEmpty();
        assertThat(OpenApi.faults(shops, 200, "application/json", "{\"shops\":[{}]}"))
                .isNotEmpty();
        assertThat(OpenApi.faults(shops, 200, "text/plain", "")).isNotEmpty();
    }

    private static void addRoutes(List<OpenApi.Route> routes, Method method) {
        String base = method.getDeclaringClass().isAnnotationPresent(jakarta.ws.rs.Path.class)
                ? method.getDeclaringClass()
                        .getAnnotation(jakarta.ws.rs.Path.class)
                        .value()
                : "";
        jakarta.ws.rs.Path own = method.getAnnotation(jakarta.ws.rs.Path.class);
        for (Annotation annotation : method.getAnnotations()) {
            HttpMethod verb = annotation.annotationType().getAnnotation(HttpMethod.class);
            if (verb != null) {
                routes.add(new OpenApi.Route(verb.value(), base + (own == null ? "" : "/" + own.value())));
            }
        }
    }
}
