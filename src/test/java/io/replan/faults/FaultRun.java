package io.replan.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.replan.kafka.Topics;
import io.replan.testing.OwnServers;
import io.replan.testing.RunningService;
import io.replan.testing.Traffic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.awaitility.core.ConditionTimeoutException;

/** Keeps seeded traffic flowing through a cluster while faults are injected. */
public final class FaultRun implements AutoCloseable {
    private static final int BURSTS_A_SECOND = 10;

    /** The traffic waits while so many events have not come out. */
    private static final int MOST_UNSETTLED = 20_000;

    private final Cluster cluster;
    private final Senders senders;
    private final List<Traffic> shops;
    private final Random faultRandom;
    private final Random trafficRandom;
    private final Duration outage;
    private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
    private final Future<?> flow;
    private final List<Duration> takeovers = new ArrayList<>();
    private int onTopicFrom;

    /** Defines the shops and starts the traffic. {@code outage} is the least time for which a server stays away. */
    public FaultRun(Cluster cluster, long seed, int shopCount, int eventsASecond, Duration outage) {
        this.cluster = cluster;
        this.outage = outage;
        this.faultRandom = new Random(seed);
        this.trafficRandom = new Random(~seed);
        this.senders = new Senders(cluster.alive().get(0));
        this.shops = IntStream.range(0, shopCount)
                .mapToObj(shop -> new Traffic("shop-" + seed + "-" + shop, 8, 3, 4, seed + shop))
                .toList();
        cluster.servers()
                .sql("alter table history_event add check (id not like 'poison%' or revision is null) not valid");
        shops.forEach(shop -> senders.send(shop.defined(Duration.ofMillis(5), Duration.ofMillis(60))));
        assertThat(senders.settle(RunningService.PATIENCE)).isEmpty();
        flow = clock.scheduleWithFixedDelay(
                () -> burst(ledger().unsettled() < MOST_UNSETTLED ? eventsASecond / BURSTS_A_SECOND : 0),
                0,
                1000 / BURSTS_A_SECOND,
                TimeUnit.MILLISECONDS);
    }

    public Ledger ledger() {
        return senders.ledger();
    }

    public int retractions() {
        return senders.retractions();
    }

    /** For each instance killed or paused: how long until the others had published all that was sent by a second later. */
    public List<Duration> takeovers() {
        return takeovers;
    }

    /** Returns when the fault is over. A killed instance stays dead until {@link Cluster#restore}. */
    public void inject(Fault fault) {
        OwnServers servers = cluster.servers();
        pause(Duration.ofMillis(faultRandom.nextInt(300)));
        switch (fault) {
            case CUT_ALL_CONNECTIONS -> cluster.cutConnections();
            case SEND_AGAIN -> senders.sendRecentAgain();
            case WHOLE_TOPIC_AGAIN -> readWholeTopicAgain();
            case FULL_DISK -> fillDisk();
            case DATABASE_AWAY -> takeAway(servers::stopDatabase, servers::startDatabase);
            case KAFKA_AWAY -> takeAway(servers::stopKafka, servers::startKafka);
            case POISON_EVENTS -> senders.sendPoison(shops.get(faultRandom.nextInt(shops.size())));
            case DELETE_REJECTIONS_TOPIC -> deleteTopic(Topics.DEFAULT.rejected());
            case DELETE_SCHEDULES_TOPIC -> deleteTopic(Topics.DEFAULT.schedules());
            case DELETE_EVENTS_TOPIC -> deleteTopic(Topics.DEFAULT.events());
            case ROLLING_RESTART ->
                cluster.alive().forEach(instance -> {
                    instance.program().close();
                    instance.launch();
                    instance.awaitReady();
                });
            case KILL_AT_RANDOM -> {
                cluster.alive()
                        .get(faultRandom.nextInt(cluster.alive().size()))
                        .program()
                        .kill();
                awaitTakeover();
            }
            default -> spring(fault.trap());
        }
    }

    /** Stops the traffic once there have been so many events, and gives every promise that is broken. */
    public Map<Ledger.Breach, List<String>> finish(int leastEvents) {
        assertThat(flow).as("the traffic").isNotDone();
        clock.shutdown();
        await().atMost(RunningService.PATIENCE).until(clock::isTerminated);
        while (ledger().events() < leastEvents) {
            burst(100);
        }
        // Repeats and stale copies come last, so all partitions are flushed and the working tables are empty first.
        shops.forEach(shop -> senders.send(shop.tick()));
        senders.settle(RunningService.PATIENCE);
        await().atMost(RunningService.PATIENCE).until(this::isQuiet);
        Map<Ledger.Breach, List<String>> breaches = senders.settle(Duration.ofSeconds(30));
        for (Traffic shop : shops) {
            if (!ledger().orders(shop.shop()).equals(shop.openOrders())) {
                breaches.merge(
                        Ledger.Breach.WRONG_OUTCOME,
                        List.of(shop.shop() + " has the wrong orders"),
                        (some, more) ->
                                Stream.concat(some.stream(), more.stream()).toList());
            }
        }
        return breaches;
    }

    /** Waits until all that has been sent so far has come out. */
    public void catchUp() {
        awaitSettled(System.nanoTime());
    }

    @Override
    public void close() {
        clock.shutdownNow();
        senders.close();
    }

    private void burst(int events) {
        Traffic shop = shops.get(trafficRandom.nextInt(shops.size()));
        for (int event = 0; event < events; event++) {
            senders.sendMixed(shop, trafficRandom);
        }
    }

    private void spring(Trap trap) {
        RunningService struck = cluster.spring(trap);
        if (trap.blow() != Trap.Blow.CUT) {
            awaitTakeover();
        }
        if (trap.blow() == Trap.Blow.PAUSE) {
            struck.program().signal("CONT");
            struck.awaitReady();
        }
    }

    private void awaitTakeover() {
        long struckAt = System.nanoTime();
        pause(Duration.ofSeconds(1));
        catchUp();
        takeovers.add(Duration.ofNanos(System.nanoTime() - struckAt));
    }

    private void awaitSettled(long nanos) {
        try {
            await().atMost(RunningService.PATIENCE)
                    .pollInterval(Duration.ofMillis(50))
                    .until(() -> ledger().settledUpTo(nanos));
        } catch (ConditionTimeoutException e) {
            throw new AssertionError(
                    ledger().unsettled() + " events did not come out. The instances said:\n" + cluster.errors(), e);
        }
    }

    /** The topic comes back by itself. Events flow meanwhile, unless it is theirs. */
    private void deleteTopic(String topic) {
        senders.deleteTopic(
                topic,
                () -> {
                    catchUp();
                    await().atMost(RunningService.PATIENCE)
                            .during(Duration.ofSeconds(1))
                            .until(this::isQuiet);
                },
                () -> burst(200));
        onTopicFrom = topic.equals(Topics.DEFAULT.events()) ? ledger().events() : onTopicFrom;
    }

    private boolean isQuiet() {
        return cluster.servers()
                .sql("select (select count(*) from outbox) + (select count(*) from waiting_event)")
                .equals("0");
    }

    /** An instance in a new consumer group finds offsets of zero and reads every record again, while the others go on. */
    private void readWholeTopicAgain() {
        int sent = ledger().events() - onTopicFrom;
        catchUp();
        Runnable goOn = cluster.servers().trigger("before update", "topic_offset", "new.next_offset = 0; return new;");
        cluster.servers()
                .sql(
                        "select 1 from topic_offset order by partition for update; update topic_offset set next_offset = 0");
        RunningService reader =
                cluster.add(Map.of("KAFKA_GROUP_ID", "again-" + sent)).awaitReady();
        goOn.run();
        await().atMost(RunningService.PATIENCE)
                .pollInterval(Duration.ofMillis(500))
                .until(() -> reader.metric("replan_events_total{outcome=\"repeated\"}") >= sent);
        cluster.remove(reader);
    }

    private void fillDisk() {
        long told = cluster.errors().split("No space left on device", -1).length;
        Runnable free = cluster.servers().fillDisk(faultRandom.nextBoolean() ? "waiting_event" : "outbox");
        await().atMost(RunningService.PATIENCE)
                .until(() -> cluster.errors().split("No space left on device", -1).length > told);
        free.run();
    }

    /** Readiness must go down and come back, in the same processes. */
    private void takeAway(Runnable stop, Runnable start) {
        List<RunningService> instances = cluster.alive();
        stop.run();
        long stoppedAt = System.nanoTime();
        await().atMost(RunningService.PATIENCE).until(() -> instances.stream().noneMatch(RunningService::isReady));
        pause(outage.minusNanos(System.nanoTime() - stoppedAt));
        instances.forEach(instance -> assertThat(instance.get("/q/health/live").statusCode())
                .as("liveness")
                .isEqualTo(200));
        start.run();
        instances.forEach(RunningService::awaitReady);
        catchUp();
    }

    private static void pause(Duration time) {
        try {
            Thread.sleep(Math.max(0, time.toMillis()));
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }
}
