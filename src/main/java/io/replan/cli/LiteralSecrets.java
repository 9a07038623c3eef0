package io.replan.cli;

import io.smallrye.config.ConfigSourceInterceptor;
import io.smallrye.config.ConfigSourceInterceptorContext;
import io.smallrye.config.ConfigValue;
import io.smallrye.config.Expressions;
import io.smallrye.config.Priorities;
import jakarta.annotation.Priority;
import java.util.NoSuchElementException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Keeps secrets as they were typed. In any other setting {@code $$} means {@code $}. A secret that names another setting,
 * as in <code>${DB_PASSWORD}</code>, is still filled in, if there is such a setting.
 */
@Priority(Priorities.LIBRARY + 350)
public final class LiteralSecrets implements ConfigSourceInterceptor {
    private static final long serialVersionUID = 1L;
    private static final Pattern SECRET =
            Pattern.compile("(?i)(kafka|quarkus)[._].*(password|secret|jaas.config|jdbc.url|keystore.key).*");

    @Override
    public @Nullable ConfigValue getValue(ConfigSourceInterceptorContext context, String name) {
        if (!SECRET.matcher(name).matches()) {
            return context.proceed(name);
        }
        ConfigValue typed = Expressions.withoutExpansion(() -> context.proceed(name));
        if (typed == null || typed.getValue() == null || !typed.getValue().contains("${")) {
            return typed;
        }
        try {
            ConfigValue filled = context.proceed(name);
            return filled == null || filled.getValue() == null ? typed : filled;
        } catch (NoSuchElementException | IllegalArgumentException e) {
            return typed;
        }
    }
}
