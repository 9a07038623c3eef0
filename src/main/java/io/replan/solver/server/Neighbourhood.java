package io.replan.solver.server;

/** The paper's seven ways to change a list. Each rearranges a stretch, at whose ends the moved jobs or blocks lie. */
enum Neighbourhood {
    SWAP,
    SWAP_ADJACENT,
    SWAP_BLOCKS,
    INSERT,
    INSERT_BLOCK,
    REVERSE_BLOCK,
    INSERT_REVERSED_BLOCK;

    /** How long a stretch to change, given a draw of at least 2. */
    int stretch(int drawn) {
        return switch (this) {
            case SWAP_ADJACENT -> 2;
            case REVERSE_BLOCK -> 2 + drawn / 4;
            default -> drawn;
        };
    }

    /**
     * Writes the changed stretch into {@code trial}, which starts as a copy of {@code list}.
     *
     * @param block the length of a moved block: at least 1, and at most half of the stretch
     * @param forward whether an inserted job or block comes from the stretch's start
     */
    void apply(int[] list, int[] trial, int from, int until, int block, boolean forward) {
        switch (this) {
            case SWAP, SWAP_ADJACENT -> swap(list, trial, from, until, 1);
            case SWAP_BLOCKS -> swap(list, trial, from, until, block);
            case INSERT -> insert(list, trial, from, until, 1, forward);
            case INSERT_BLOCK -> insert(list, trial, from, until, block, forward);
            case REVERSE_BLOCK -> reverse(trial, from, until);
            case INSERT_REVERSED_BLOCK -> {
                insert(list, trial, from, until, block, forward);
                reverse(trial, forward ? until - block : from, forward ? until : from + block);
            }
        }
    }

    private static void swap(int[] list, int[] trial, int from, int until, int block) {
        for (int k = 0; k < block; k++) {
            trial[from + k] = list[until - block + k];
            trial[until - block + k] = list[from + k];
        }
    }

    private static void insert(int[] list, int[] trial, int from, int until, int block, boolean forward) {
        int head = forward ? block : until - from - block;
        System.arraycopy(list, from + head, trial, from, until - from - head);
        System.arraycopy(list, from, trial, until - head, head);
    }

    private static void reverse(int[] trial, int from, int until) {
        for (int low = from, high = until - 1; low < high; low++, high--) {
            int job = trial[low];
            trial[low] = trial[high];
            trial[high] = job;
        }
    }
}
