package io.replan.solver.search.jobshop;

import io.replan.solver.internal.engine.Dice;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Good solutions that differ from each other, shared by all threads. The distance that they must keep shrinks to
 * nothing as the budget runs out, so the search spreads first and closes in last (Constantino and Segura).
 */
final class Elite {
    private static final double FIRST_DISTANCE_SHARE = 0.3;
    private final List<Sequencing> members = new ArrayList<>();

    /** The mean distance between the founders. */
    private double spread = -1;

    synchronized int size() {
        return members.size();
    }

    synchronized void found(Sequencing founder) {
        members.add(founder);
    }

    /** Two different members; there must be two. */
    synchronized List<Sequencing> pair(Dice dice) {
        int first = dice.below(members.size());
        int second = (first + 1 + dice.below(members.size() - 1)) % members.size();
        return List.of(members.get(first), members.get(second));
    }

    /** Takes a solution in, and drops the worst that is too near a better one, or else the worst of all. */
    synchronized void admit(Sequencing child, double progress) {
        if (spread < 0) {
            spread = meanDistance();
        }
        double room = Math.max(1, FIRST_DISTANCE_SHARE * spread * (1 - progress));
        members.add(0, child);
        members.sort(Comparator.comparingInt(Sequencing::makespan));
        int dropped = members.size() - 1;
        double nearest = room;
        for (int worse = 1; worse < members.size(); worse++) {
            for (int better = 0; better < worse; better++) {
                int distance = members.get(worse).distance(members.get(better));
                if (distance < nearest) {
                    nearest = distance;
                    dropped = worse;
                }
            }
        }
        members.remove(dropped);
    }

    private double meanDistance() {
        double sum = 0;
        for (int at = 1; at < members.size(); at++) {
            sum += members.get(at).distance(members.get(at - 1));
        }
        return sum / (members.size() - 1);
    }
}
