package io.replan.bench;

import io.replan.testing.Fuzzer;
import java.io.IOException;

/** The long fuzz of the readers. Arguments: the seed (2) and the number of inputs (1000000). Cap the heap in JAVA_OPTS. */
public final class Fuzz {
    private Fuzz() {}

    public static void main(String... arguments) throws IOException, InterruptedException {
        long inputs = arguments.length > 1 ? Long.parseLong(arguments[1]) : 1_000_000;
        long accepted = new Fuzzer(arguments.length > 0 ? Long.parseLong(arguments[0]) : 2).run(inputs);
        System.out.printf(
                "%d inputs in a heap of %d MiB: %d read, the rest refused, no crash or hang.%n",
                inputs, Runtime.getRuntime().maxMemory() >> 20, accepted);
    }
}
