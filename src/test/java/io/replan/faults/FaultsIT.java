package io.replan.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.replan.faults.Ledger.Breach;
import io.replan.testing.RunningService;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The short form of {@code bench/run Faults}. */
class FaultsIT {
    private static Cluster cluster;

    @BeforeAll
    static void startTwoInstances() {
        cluster = new Cluster();
        cluster.add(Map.of("KAFKA_SESSION_TIMEOUT_MS", "6000"));
        cluster.add(Map.of("KAFKA_SESSION_TIMEOUT_MS", "6000"));
        cluster.restore();
    }

    @AfterAll
    static void stop() {
        cluster.close();
    }

    @Test
    void everyEventTakesEffectOnceAndRevisionsComeInOrderWhateverFails() {
        try (FaultRun run = new FaultRun(cluster, 1, 6, 50, Duration.ZERO)) {
            Stream.of(
                            Fault.CUT_INTAKE_COMMIT,
                            Fault.CUT_INTAKE_ANSWER,
                            Fault.CUT_WORKER_COMMIT,
                            Fault.CUT_WORKER_ANSWER,
                            Fault.CUT_RELAY_COMMIT,
                            Fault.SEND_AGAIN,
                            Fault.POISON_EVENTS,
                            Fault.FULL_DISK,
                            Fault.PAUSE_BEFORE_PUBLISHING,
                            Fault.DATABASE_AWAY,
                            Fault.KAFKA_AWAY,
                            Fault.KILL_BEFORE_PUBLISHING)
                    .forEach(run::inject);

            assertThat(run.finish(3000)).as(cluster::errors).isEmpty();
            assertThat(run.ledger().repeats())
                    .as("publications that the faults made it repeat")
                    .isPositive();
        }
    }

    @Test
    void theCheckerNoticesBrokenDeduplication() {
        Runnable mend = cluster.servers()
                .trigger(
                        "after insert",
                        "seen_event",
                        "delete from seen_event where identity = new.identity; return null;");
        try (FaultRun run = new FaultRun(cluster, 2, 2, 50, Duration.ZERO)) {
            run.inject(Fault.SEND_AGAIN);

            await().atMost(RunningService.PATIENCE)
                    .until(() -> run.ledger().breaches().containsKey(Breach.TWICE));
        } finally {
            mend.run();
        }
    }

    @Test
    void theCheckerNoticesAnOutboxThatDropsASchedule() {
        Runnable mend = cluster.servers()
                .trigger(
                        "before insert",
                        "outbox",
                        "return case when new.message_id = 'shop-3-0/3' then null else new end;");
        try (FaultRun run = new FaultRun(cluster, 3, 1, 50, Duration.ZERO)) {
            await().atMost(RunningService.PATIENCE)
                    .untilAsserted(() -> assertThat(run.ledger().breaches())
                            .containsEntry(Breach.GAP, List.of("shop-3-0: revision 4 after 2")));
        } finally {
            mend.run();
        }
    }
}
