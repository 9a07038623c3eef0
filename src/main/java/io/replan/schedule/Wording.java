package io.replan.schedule;

/** Figures as they stand in sentences for a planner. */
public final class Wording {
    private Wording() {}

    /** A length of time in its two largest units, such as {@code 2 h 30 min}. */
    public static String length(long seconds) {
        long[] counts = {seconds / 86_400, seconds / 3600 % 24, seconds / 60 % 60, seconds % 60};
        String[] names = {" d", " h", " min", " s"};
        int first = 0;
        while (first < 3 && counts[first] == 0) {
            first++;
        }
        String text = counts[first] + names[first];
        return first < 3 && counts[first + 1] > 0 ? text + " " + counts[first + 1] + names[first + 1] : text;
    }
}
