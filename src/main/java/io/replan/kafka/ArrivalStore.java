package io.replan.kafka;

import io.replan.store.Arrival;
import java.util.List;

/** Where the consumer puts what it reads. */
public interface ArrivalStore {
    /** Blocks until all are stored for good, however long that takes. False, now and from now on, if it is stopping. */
    boolean store(List<Arrival> arrivals);
}
