package io.replan.schedule;

import io.replan.shop.Shop;
import java.util.List;

/** Checks a schedule against its shop, with code that no solver shares. */
public final class Verifier {
    private Verifier() {}

    /** What is wrong with the schedule, in plain words; empty where it is valid. */
    public static List<String> faults(Shop shop, Schedule schedule) {
        return List.of(); // SKELETON
    }
}
