package io.replan.solver.search.jobshop;

/**
 * One solution. Nobody may change its arrays.
 *
 * @param list the tasks by start
 * @param machine by task
 * @param index by task: its place on its machine
 */
record Sequencing(int[] list, int[] machine, int[] index, int makespan) {

    /** About how many moves of a task by one place lie between two solutions. */
    int distance(Sequencing other) {
        int distance = 0;
        for (int t = 0; t < list.length; t++) {
            distance += machine[t] == other.machine[t] ? Math.abs(index[t] - other.index[t]) : 2;
        }
        return distance / 2;
    }
}
