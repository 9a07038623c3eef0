package io.replan.faults;

import io.replan.faults.Trap.Blow;
import io.replan.faults.Trap.Moment;
import io.replan.testing.OwnServers;
import io.replan.testing.RunningService;
import io.replan.testing.TestPorts;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Stands on loopback between one instance and PostgreSQL, to cut connections and to spring traps. */
final class DatabaseProxy implements AutoCloseable {
    private final ServerSocket listener;
    private final int databasePort;
    private final Supplier<Trap> trap;
    private final Set<Link> links = ConcurrentHashMap.newKeySet();
    private volatile RunningService instance;

    DatabaseProxy(int databasePort, Supplier<Trap> trap) throws IOException {
        this.listener = new ServerSocket(TestPorts.next(), 50, InetAddress.getLoopbackAddress());
        this.databasePort = databasePort;
        this.trap = trap;
        inBackground(this::accept);
    }

    /** Statements must pass in the clear, and be spelt out each time. */
    String url() {
        return OwnServers.url(listener.getLocalPort()) + "?sslmode=disable&prepareThreshold=0";
    }

    void serves(RunningService service) {
        instance = service;
    }

    void cutAll() {
        links.forEach(Link::cut);
    }

    @Override
    public void close() throws IOException {
        listener.close();
        cutAll();
    }

    private void accept() {
        while (!listener.isClosed()) {
            try {
                Link link = new Link(listener.accept());
                inBackground(link::run);
            } catch (IOException closed) {
                return;
            }
        }
    }

    private static void inBackground(Runnable work) {
        Thread thread = new Thread(work, "database proxy");
        thread.setDaemon(true);
        thread.start();
    }

    private final class Link {
        private final Socket service;
        private final Socket database = new Socket();
        /** The trap whose words have passed in the open transaction. */
        private volatile Trap marked;
        /** The trap that strikes in place of the next answer. */
        private volatile Trap ambush;

        Link(Socket service) {
            this.service = service;
        }

        void run() {
            links.add(this);
            try {
                database.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), databasePort));
                database.setTcpNoDelay(true);
                service.setTcpNoDelay(true);
                inBackground(() -> pump(database, service, this::answer));
                pump(service, database, this::request);
            } catch (IOException away) {
                cut();
            }
        }

        void cut() {
            links.remove(this);
            try (service;
                    database) {
                marked = null;
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        private void pump(Socket from, Socket to, Consumer<String> watcher) {
            byte[] buffer = new byte[1 << 16];
            try {
                for (int size; (size = from.getInputStream().read(buffer)) > 0; ) {
                    watcher.accept(new String(buffer, 0, size, StandardCharsets.ISO_8859_1));
                    to.getOutputStream().write(buffer, 0, size);
                }
            } catch (IOException ended) {
                // One side has gone, so the other goes too.
            } finally {
                cut();
            }
        }

        private void request(String text) {
            Trap set = trap.get();
            if (set != null && set.moment() != Moment.AT_COMMIT_OF_READ && text.contains(set.words())) {
                marked = set;
            }
            Trap due = marked;
            if (due != null && (due.moment() == Moment.BEFORE_STATEMENT || text.contains("COMMIT"))) {
                marked = null;
                if (due.moment() == Moment.AFTER_COMMIT) {
                    ambush = due;
                } else {
                    strike(due);
                }
            }
        }

        private void answer(String text) {
            Trap set = trap.get();
            if (set != null && set.moment() == Moment.AT_COMMIT_OF_READ && text.contains(set.words())) {
                marked = set;
            }
            Trap due = ambush;
            if (due != null) {
                ambush = null;
                strike(due);
            }
        }

        private void strike(Trap due) {
            if (!due.armed().getAndSet(false)) {
                return;
            }
            if (due.blow() == Blow.PAUSE) {
                instance.program().signal("STOP");
            } else {
                if (due.blow() == Blow.KILL) {
                    instance.program().kill();
                }
                cut();
            }
            due.sprung().complete(instance);
        }
    }
}
