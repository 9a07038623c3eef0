package io.replan.live.internal;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What is kept of a shop cannot be read just now. That is no fault of the event, which must not be refused for it. */
public final class LookupFailure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final RuntimeException failure;

    private LookupFailure(RuntimeException failure) {
        super(failure);
        this.failure = failure;
    }

    public static <T extends @Nullable Object> T guard(Supplier<T> lookup) {
        try {
            return lookup.get();
        } catch (RuntimeException e) {
            throw e instanceof LookupFailure ? e : new LookupFailure(e);
        }
    }

    public RuntimeException failure() {
        return failure;
    }
}
