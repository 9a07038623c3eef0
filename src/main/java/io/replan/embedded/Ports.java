package io.replan.embedded;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;

/** Ports of this machine. */
public final class Ports {
    public static final String LOOPBACK = "127.0.0.1";

    private Ports() {}

    /** One that nothing listens on now. */
    public static int free() {
        try (ServerSocket socket = listen(LOOPBACK, 0)) {
            return socket.getLocalPort();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Throws {@link StartFailure}, naming the flag that chooses another, unless the port can be listened on. */
    public static void checkFree(String host, int port, String flag) {
        try {
            listen(host, port).close();
        } catch (IOException e) {
            throw new StartFailure(
                    "Port %d of %s cannot be used (%s): stop the program that has it, or choose another with %s."
                            .formatted(port, host, e.getMessage(), flag),
                    e);
        }
    }

    private static ServerSocket listen(String host, int port) throws IOException {
        return new ServerSocket(port, 1, InetAddress.getByName(host));
    }
}
