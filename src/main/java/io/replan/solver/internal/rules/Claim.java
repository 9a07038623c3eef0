package io.replan.solver.internal.rules;

import java.util.Arrays;

/**
 * What one phase of a task holds: its setup, or its processing. Tools are held throughout, and people only while the
 * task works. Resources are numbered as in the problem.
 *
 * @param pausing how many of the first people make the task pause when they go home. It runs only while it has them all
 */
public record Claim(int[] tools, int[] toolAmounts, int[] people, int[] peopleAmounts, int pausing) {
    public static final Claim NONE = new Claim(new int[0], new int[0], new int[0], new int[0], 0);

    public boolean isEmpty() {
        return tools.length == 0 && people.length == 0;
    }

    /** How many of one resource's people it holds. */
    public int peopleOf(int resource) {
        for (int k = 0; k < people.length; k++) {
            if (people[k] == resource) {
                return peopleAmounts[k];
            }
        }
        return 0;
    }

    /** This and what another task of the same load holds. The load pauses only as its first task would. */
    public Claim plus(Claim other) {
        if (other.isEmpty()) {
            return this;
        }
        int[][] allTools = merged(tools, toolAmounts, other.tools, other.toolAmounts);
        int[][] allPeople = merged(people, peopleAmounts, other.people, other.peopleAmounts);
        return new Claim(allTools[0], allTools[1], allPeople[0], allPeople[1], pausing);
    }

    /** Whether it asks for no more of any resource than there can be. */
    public boolean isWithin(int[] capacity) {
        return isWithin(tools, toolAmounts, capacity) && isWithin(people, peopleAmounts, capacity);
    }

    private static boolean isWithin(int[] resources, int[] amounts, int[] capacity) {
        for (int k = 0; k < resources.length; k++) {
            if (amounts[k] > capacity[resources[k]]) {
                return false;
            }
        }
        return true;
    }

    private static int[][] merged(int[] resources, int[] amounts, int[] more, int[] moreAmounts) {
        int[] all = Arrays.copyOf(resources, resources.length + more.length);
        int[] sums = Arrays.copyOf(amounts, all.length);
        int count = resources.length;
        for (int k = 0; k < more.length; k++) {
            int at = 0;
            while (at < count && all[at] != more[k]) {
                at++;
            }
            all[at] = more[k];
            sums[at] += moreAmounts[k];
            count = Math.max(count, at + 1);
        }
        return new int[][] {Arrays.copyOf(all, count), Arrays.copyOf(sums, count)};
    }
}
