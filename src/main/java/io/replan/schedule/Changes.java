package io.replan.schedule;

import io.replan.shop.TaskId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * How one schedule differs from an earlier one.
 *
 * @param moved on another machine, or among the fewest tasks that explain a machine's new sequence
 * @param shifted only its times changed
 */
public record Changes(List<TaskId> added, List<TaskId> removed, List<TaskId> moved, List<TaskId> shifted) {
    public static final Changes NONE = new Changes(List.of(), List.of(), List.of(), List.of());

    /** Compares two task lists, each in the order of a {@link Schedule}. */
    public static Changes between(List<Task> before, List<Task> after) {
        Map<TaskId, Integer> places = new HashMap<>(2 * before.size());
        for (int at = 0; at < before.size(); at++) {
            places.put(before.get(at).id(), at);
        }
        int[] was = new int[after.size()];
        boolean[] kept = new boolean[before.size()];
        boolean[] inPlace = new boolean[after.size()];
        Map<String, List<Integer>> lanes = new HashMap<>();
        for (int at = 0; at < was.length; at++) {
            Task task = after.get(at);
            was[at] = places.getOrDefault(task.id(), -1);
            if (was[at] < 0) {
                continue;
            }
            kept[was[at]] = true;
            if (Objects.equals(task.machine(), before.get(was[at]).machine())) {
                if (task.machine() == null) {
                    inPlace[at] = true;
                } else {
                    lanes.computeIfAbsent(task.machine(), unused -> new ArrayList<>())
                            .add(at);
                }
            }
        }
        lanes.values().forEach(lane -> markLongestRising(lane, was, inPlace));

        List<TaskId> added = new ArrayList<>();
        List<TaskId> moved = new ArrayList<>();
        List<TaskId> shifted = new ArrayList<>();
        for (int at = 0; at < was.length; at++) {
            Task task = after.get(at);
            if (was[at] < 0) {
                added.add(task.id());
            } else if (!inPlace[at]) {
                moved.add(task.id());
            } else if (!sameTimes(task, before.get(was[at]))) {
                shifted.add(task.id());
            }
        }
        List<TaskId> removed = IntStream.range(0, kept.length)
                .filter(at -> !kept[at])
                .mapToObj(at -> before.get(at).id())
                .toList();
        return new Changes(added, removed, moved, shifted);
    }

    private static boolean sameTimes(Task a, Task b) {
        return a.start() == b.start() && a.end() == b.end() && Objects.equals(a.setup(), b.setup());
    }

    /** Patience sorting: the longest run of a lane that keeps its old order stays in place. */
    private static void markLongestRising(List<Integer> lane, int[] was, boolean[] inPlace) {
        int[] tails = new int[lane.size()];
        int[] tailAt = new int[lane.size()];
        int[] previous = new int[lane.size()];
        int length = 0;
        for (int at = 0; at < lane.size(); at++) {
            int place = was[lane.get(at)];
            int pile = -Arrays.binarySearch(tails, 0, length, place) - 1;
            tails[pile] = place;
            tailAt[pile] = at;
            previous[at] = pile == 0 ? -1 : tailAt[pile - 1];
            length = Math.max(length, pile + 1);
        }
        for (int at = tailAt[length - 1]; at >= 0; at = previous[at]) {
            inPlace[lane.get(at)] = true;
        }
    }
}
