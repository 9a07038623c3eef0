package io.replan.solver.search.project;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Good plans that are kept apart from each other, shared by all threads. The distance that they must keep falls to
 * nothing as the budget runs out, so the search is broad at first and converges just in time, whatever the budget.
 */
final class Population {
    private static final int MOST_MEMBERS = 400;
    private static final int LAST_MEMBERS = 6;
    private static final double FIRST_DISTANCE_SHARE = 0.4;

    /** A justified plan, with a list for each direction. */
    record Member(int[] forward, int[] backward, int[] start, int makespan) {}

    private final List<Member> members = new ArrayList<>();
    private int founders;
    private double firstDistance;
    private volatile int worst = Integer.MAX_VALUE;

    /** Adds one of the first plans, and says whether there is room for more. */
    synchronized boolean found(Member member) {
        if (!members.isEmpty()) {
            double apart = (double) distance(member, members.get(members.size() - 1), Long.MAX_VALUE);
            firstDistance += (FIRST_DISTANCE_SHARE * apart - firstDistance) / members.size();
        }
        members.add(member);
        founders++;
        return founders < MOST_MEMBERS;
    }

    /** The better of two members; null while there is none. */
    synchronized @Nullable Member pick(SplittableRandom random) {
        if (members.isEmpty()) {
            return null;
        }
        Member one = members.get(random.nextInt(members.size()));
        Member other = members.get(random.nextInt(members.size()));
        return one.makespan() <= other.makespan() ? one : other;
    }

    /** A plan that ends later has no chance of getting in. */
    int worst() {
        return worst;
    }

    /** Takes a child in for those that are too near it, unless one of them is better; or else for the worst. */
    synchronized void admit(Member child, double progress) {
        long near = (long) (firstDistance * Math.max(0, 1 - progress / 0.9));
        int kept = members.size();
        for (int at = kept - 1; at >= 0; at--) {
            Member member = members.get(at);
            if (distance(child, member, near) <= near) {
                if (member.makespan() < child.makespan()) {
                    return;
                }
                Collections.swap(members, at, --kept);
            }
        }
        while (members.size() > kept) {
            members.remove(members.size() - 1);
        }
        members.add(child);
        int room = LAST_MEMBERS + (int) (Math.max(0, founders - LAST_MEMBERS) * (1 - progress));
        while (members.size() > room) {
            members.remove(worstPlace());
        }
        worst = members.size() < room
                ? Integer.MAX_VALUE
                : members.get(worstPlace()).makespan();
    }

    private int worstPlace() {
        int found = 0;
        for (int at = 1; at < members.size(); at++) {
            found = members.get(at).makespan() > members.get(found).makespan() ? at : found;
        }
        return found;
    }

    /** How far the starts differ in all; it stops counting above {@code enough}. */
    private static long distance(Member one, Member other, long enough) {
        int[] these = one.start();
        int[] those = other.start();
        long sum = 0;
        for (int t = 0; t < these.length && sum <= enough; t++) {
            sum += Math.abs(these[t] - those[t]);
        }
        return sum;
    }
}
