package io.replan;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.junit.AnalyzeClasses;
import com.tngtech.archunit.junit.ArchTest;
import com.tngtech.archunit.lang.ArchRule;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Holds the arrows of docs/architecture.md. */
@AnalyzeClasses(packages = "io.replan", importOptions = ImportOption.DoNotIncludeTests.class)
class ArchitectureTest {
    private static final String ROOT = "io.replan.";
    private static final String JACKSON = "com.fasterxml.jackson..";

    /** By top package: the others that it may use. The verifier in {@code schedule} so shares no code with a solver. */
    private static final Map<String, String> PACKAGES = Map.ofEntries(
            entry("shop", ""),
            entry("schedule", "shop"),
            entry("risk", "shop schedule"),
            entry("event", "shop schedule"),
            entry("solver", "shop schedule"),
            entry("format", "shop schedule event"),
            entry("live", "shop schedule event solver format"),
            entry("audit", "shop schedule event format live"),
            entry("store", "shop schedule event format live audit"),
            entry("kafka", "shop format store"),
            entry("embedded", ""),
            entry("service", "shop schedule event solver format live audit store kafka"),
            entry("web", "shop schedule risk event solver format live audit store kafka service"),
            entry("cli", "shop schedule event solver format live audit store kafka embedded service web"));

    /** The problem, its rules and their timing know each other, and every part of the solver may use them. */
    private static final Set<String> SOLVER_BASE = Set.of("model", "internal.rules", "internal.timing");

    /** By other package inside {@code solver}: what else it may use there. Only the planner itself may use them all. */
    private static final Map<String, String> SOLVER_PARTS = Map.ofEntries(
            entry("reduce", ""),
            entry("bound", ""),
            entry("exact", ""),
            entry("internal.engine", "reduce"),
            entry("internal.nowait", "internal.engine"),
            entry("calm", "internal.engine"),
            entry("search", "internal.engine"),
            entry("search.jobshop", "internal.engine"),
            entry("search.flowline", ""),
            entry("search.project", ""),
            entry("rigs", "exact"),
            entry("duedate", ""),
            entry("resources", "search.project"),
            entry("batches", "search.flowline"),
            entry("server", "exact"));

    @ArchTest
    static final ArchRule THE_CORE_USES_NO_LIBRARY = librariesOf("shop schedule risk event");

    @ArchTest
    static final ArchRule SOLVER_LIBRARIES = librariesOf("solver", "com.google.ortools..", "com.google.protobuf..");

    @ArchTest
    static final ArchRule FORMAT_LIBRARIES =
            librariesOf("format", JACKSON, "org.dhatim..", "org.apache.commons..", "javax.xml..");

    @ArchTest
    static final ArchRule LIVE_AND_AUDIT_LIBRARIES = librariesOf("live audit", JACKSON);

    @ArchTest
    static final ArchRule NO_JDBC_IN_THE_CORE = noClasses()
            .that()
            .resideInAnyPackage(packages("shop schedule risk event solver format live audit"))
            .should()
            .dependOnClassesThat()
            .resideInAPackage("java.sql..");

    @ArchTest
    static final ArchRule PEER_IS_NOT_SHIPPED =
            noClasses().should().dependOnClassesThat().resideInAPackage("ai.timefold..");

    @ArchTest
    static void everyPackageIsListedAndUsesOnlyWhatItMay(JavaClasses all) {
        Set<String> faults = new TreeSet<>();
        for (JavaClass origin : all) {
            String from = origin.getPackageName().substring(ROOT.length());
            if (!PACKAGES.containsKey(top(from)) || (from.startsWith("solver.") && !isSolverPart(part(from)))) {
                faults.add(from + " is not listed");
                continue;
            }
            origin.getDirectDependenciesFromSelf().stream()
                    .map(dependency ->
                            dependency.getTargetClass().getBaseComponentType().getPackageName())
                    .filter(to -> to.startsWith(ROOT) && !mayUse(from, to.substring(ROOT.length())))
                    .forEach(to -> faults.add(origin.getName() + " uses " + to));
        }
        assertThat(faults).isEmpty();
    }

    private static boolean mayUse(String from, String to) {
        if (!top(from).equals(top(to))) {
            return words(PACKAGES.get(top(from))).contains(top(to));
        }
        return !from.startsWith("solver.")
                || from.equals(to)
                || SOLVER_BASE.contains(part(to))
                || words(SOLVER_PARTS.getOrDefault(part(from), "")).contains(part(to));
    }

    private static boolean isSolverPart(String name) {
        return SOLVER_BASE.contains(name) || SOLVER_PARTS.containsKey(name);
    }

    private static String top(String name) {
        return name.split("\\.", 2)[0];
    }

    private static String part(String name) {
        return name.substring(name.indexOf('.') + 1);
    }

    private static List<String> words(String text) {
        return List.of(text.split(" ", -1));
    }

    private static String[] packages(String names) {
        return words(names).stream().map(name -> ROOT + name + "..").toArray(String[]::new);
    }

    private static ArchRule librariesOf(String names, String... libraries) {
        String[] allowed = Stream.concat(Stream.of(ROOT + ".", "java..", "org.jspecify.."), Arrays.stream(libraries))
                .toArray(String[]::new);
        return classes()
                .that()
                .resideInAnyPackage(packages(names))
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(allowed);
    }
}
