package io.replan.store;

import java.util.UUID;
import java.util.function.Function;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/**
 * This instance's way into PostgreSQL. It keeps nothing in a session, so a pooler in transaction mode may stand between.
 *
 * @param instance marks the rows that this process is to deal with
 */
public record Database(Jdbi jdbi, UUID instance) {
    /**
     * A process that is paused inside a transaction must not keep its locks from those who take over. And the queue
     * tables are often empty when a plan is made for them, which would leave it reading them whole once they are not.
     */
    private static final String GUARDS = """
            select set_config('idle_in_transaction_session_timeout', '10s', true),
                   case when current_setting('transaction_timeout', true) is not null
                        then set_config('transaction_timeout', '60s', true) end,
                   set_config('enable_seqscan', 'off', true),
                   set_config('jit', 'off', true)""";

    <T> T inTransaction(Function<Handle, T> work) {
        return jdbi.inTransaction(handle -> {
            handle.execute(GUARDS);
            return work.apply(handle);
        });
    }

    /** PostgreSQL's text cannot hold the character zero. */
    static @Nullable String storable(@Nullable String text) {
        return text == null ? null : text.replace("\0", "\\u0000");
    }
}
