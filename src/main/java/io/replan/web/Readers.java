package io.replan.web;

import io.replan.store.history.EventLog;
import io.replan.store.history.History;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import org.jdbi.v3.core.Jdbi;

/** Makes beans of the history's readers. */
@Singleton
final class Readers {
    @Produces
    @Singleton
    History history(Jdbi database) {
        return new History(database);
    }

    @Produces
    @Singleton
    EventLog eventLog(Jdbi database) {
        return new EventLog(database);
    }
}
