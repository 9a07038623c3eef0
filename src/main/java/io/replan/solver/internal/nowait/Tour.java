package io.replan.solver.internal.nowait;

import io.replan.solver.internal.engine.Dice;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * A closed tour over distances that differ by direction. Its one move lets two neighbouring stretches change places, so
 * none is ever reversed: the pure 3-exchange of Kanellakis and Papadimitriou, "Local search for the asymmetric traveling
 * salesman problem". For one thread.
 */
final class Tour {
    private static final int NEIGHBOURS = 10;

    /** A kick exchanges stretches of up to so many nodes. */
    private static final int LONGEST_KICK = 30;

    final int[] nodes;
    long length;

    private final int[][] distance;

    /** By node: the nearest that can follow it. */
    private final int[][] nearest;

    private final int[] place;
    private final int[] scratch;

    /** The nodes whose way on may be worth changing. */
    private final BitSet open = new BitSet();

    Tour(int[][] distance, int[] first) {
        this.distance = distance;
        nodes = first.clone();
        place = new int[nodes.length];
        scratch = new int[nodes.length];
        nearest = IntStream.range(0, nodes.length)
                .mapToObj(from -> IntStream.range(0, nodes.length)
                        .filter(to -> to != from)
                        .mapToLong(to -> (long) distance[from][to] << 32 | to)
                        .sorted()
                        .limit(NEIGHBOURS)
                        .mapToInt(key -> (int) key)
                        .toArray())
                .toArray(int[][]::new);
        become(first);
        open.set(0, nodes.length);
    }

    void become(int[] other) {
        System.arraycopy(other, 0, nodes, 0, nodes.length);
        length = 0;
        for (int at = 0; at < nodes.length; at++) {
            place[nodes[at]] = at;
            length += distance[nodes[at]][nodes[at + 1 == nodes.length ? 0 : at + 1]];
        }
    }

    /** Makes moves that shorten it, until there are none. */
    void descend() {
        for (int a = open.nextSetBit(0); a >= 0; a = open.nextSetBit(0)) {
            open.clear(a);
            improveAfter(a);
        }
    }

    /** Two exchanges near each other, which one move cannot take back. */
    void kick(Dice dice) {
        int longest = Math.min(LONGEST_KICK, (nodes.length - 1) / 2);
        int a = nodes[dice.below(nodes.length)];
        for (int exchanges = 0; exchanges < 2; exchanges++) {
            int one = 1 + dice.below(longest);
            exchange(a, ahead(a, one), ahead(a, one + 1 + dice.below(longest)));
            a = ahead(a, 1 + dice.below(longest));
        }
    }

    private void improveAfter(int a) {
        for (int afterB : nearest[a]) {
            long gain = (long) distance[a][ahead(a, 1)] - distance[a][afterB];
            if (gain <= 0) {
                return;
            }
            int b = ahead(afterB, nodes.length - 1);
            for (int afterC : nearest[b]) {
                long more = gain + distance[b][afterB] - distance[b][afterC];
                int c = ahead(afterC, nodes.length - 1);
                if (more > 0
                        && steps(a, c) > steps(a, b)
                        && more + distance[c][afterC] - distance[c][ahead(a, 1)] > 0) {
                    exchange(a, b, c);
                    return;
                }
            }
        }
    }

    /** The stretch after {@code a} up to {@code b} changes places with that after {@code b} up to {@code c}. */
    private void exchange(int a, int b, int c) {
        int afterA = ahead(a, 1);
        int afterB = ahead(b, 1);
        int afterC = ahead(c, 1);
        length += (long) distance[a][afterB]
                + distance[c][afterA]
                + distance[b][afterC]
                - distance[a][afterA]
                - distance[b][afterB]
                - distance[c][afterC];
        int first = steps(a, b);
        int both = steps(a, c);
        for (int k = 0; k < both; k++) {
            scratch[k] = ahead(a, 1 + (k < both - first ? first + k : k - (both - first)));
        }
        for (int k = 0, at = place[a]; k < both; k++) {
            at = at + 1 == nodes.length ? 0 : at + 1;
            nodes[at] = scratch[k];
            place[scratch[k]] = at;
        }
        open.set(a);
        open.set(b);
        open.set(c);
    }

    private int ahead(int node, int steps) {
        int at = place[node] + steps;
        return nodes[at >= nodes.length ? at - nodes.length : at];
    }

    private int steps(int from, int to) {
        int steps = place[to] - place[from];
        return steps < 0 ? steps + nodes.length : steps;
    }
}
