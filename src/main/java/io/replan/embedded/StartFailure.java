package io.replan.embedded;

import org.jspecify.annotations.Nullable;

/** A server cannot start. The message is one sentence with a remedy. */
public final class StartFailure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    StartFailure(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
