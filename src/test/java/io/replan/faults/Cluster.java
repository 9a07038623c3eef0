package io.replan.faults;

import io.replan.testing.OwnServers;
import io.replan.testing.RunningService;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/** Instances on one consumer group and one database, each behind a proxy of its own. */
public final class Cluster implements AutoCloseable {
    private final OwnServers servers = new OwnServers(Map.of());
    private final Map<RunningService, DatabaseProxy> instances = new LinkedHashMap<>();
    private volatile Trap trap;

    public OwnServers servers() {
        return servers;
    }

    /** Launches one more, without waiting for it. */
    public RunningService add(Map<String, String> extraSettings) {
        try {
            DatabaseProxy proxy = new DatabaseProxy(servers.databasePort(), () -> trap);
            Map<String, String> settings = servers.settings();
            settings.putAll(RunningService.QUICK_START);
            settings.putAll(extraSettings);
            settings.put("QUARKUS_DATASOURCE_JDBC_URL", proxy.url());
            RunningService instance = RunningService.launch(settings);
            proxy.serves(instance);
            instances.put(instance, proxy);
            return instance;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The instances whose process is there. */
    public List<RunningService> alive() {
        return instances.keySet().stream()
                .filter(instance -> instance.program().isAlive())
                .toList();
    }

    /** Starts those that have been killed, without waiting for them. */
    public void relaunch() {
        instances.keySet().stream()
                .filter(instance -> !instance.program().isAlive())
                .forEach(RunningService::launch);
    }

    /** The same, and waits until all are ready. */
    public void restore() {
        relaunch();
        instances.keySet().forEach(RunningService::awaitReady);
    }

    void remove(RunningService instance) {
        instance.close();
        try {
            instances.remove(instance).close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Waits for an instance to walk into the trap, and gives that one. */
    RunningService spring(Trap set) {
        trap = set;
        try {
            return set.sprung()
                    .orTimeout(RunningService.PATIENCE.toSeconds(), TimeUnit.SECONDS)
                    .join();
        } finally {
            trap = null;
        }
    }

    void cutConnections() {
        instances.values().forEach(DatabaseProxy::cutAll);
    }

    /** The errors that the instances have logged. */
    public String errors() {
        return instances.keySet().stream()
                .flatMap(instance -> instance.log().lines())
                .filter(line -> !line.contains(" rejected: "))
                .collect(Collectors.joining("\n"));
    }

    @Override
    public void close() {
        try (servers) {
            instances.keySet().forEach(instance -> instance.program().signal("TERM"));
            List.copyOf(instances.keySet()).forEach(this::remove);
        }
    }
}
