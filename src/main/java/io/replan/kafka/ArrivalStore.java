package io.replan.kafka;

import io.replan.store.Arrival;
import java.util.List;
import java.util.Map;

/** Where the consumer puts what it reads. Each call blocks until it is done, however long that takes, or Replan stops. */
public interface ArrivalStore {
    /**
     * False, now and from now on, if it is stopping.
     *
     * @param reached by partition, the offset of the first record after these
     */
    boolean store(List<Arrival> arrivals, Map<Integer, Long> reached);

    /** By partition, the offset from which to read on; empty if it is stopping. */
    Map<Integer, Long> resume();

    /** The consumer has passed over offsets. Either transactions took them, or Kafka deleted their records. */
    void skipped();
}
