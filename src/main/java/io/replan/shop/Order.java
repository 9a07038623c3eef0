package io.replan.shop;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Something to make.
 *
 * @param family the order's id where the user gave none
 * @param pieces its quantity
 * @param after open orders that must end first; an id that is no open order holds nothing back
 * @param smallestBatch null where the planner may not choose its batches
 * @param largestBatch null for any size. Without {@code smallestBatch}, it gives full batches and one for the rest
 * @param meta the user's JSON, as text
 */
public record Order(
        String id,
        List<Operation> operations,
        String family,
        Quantity pieces,
        @Nullable Long release,
        @Nullable Long due,
        BigDecimal weight,
        List<String> after,
        @Nullable String calendar,
        @Nullable Quantity smallestBatch,
        @Nullable Quantity largestBatch,
        @Nullable String meta,
        Progress progress) {

    private static final int[] NO_PREDECESSORS = {};

    /** An order of whole pieces, with no largest batch. */
    public Order(
            String id,
            List<Operation> operations,
            String family,
            int quantity,
            @Nullable Long release,
            @Nullable Long due,
            BigDecimal weight,
            List<String> after,
            @Nullable String calendar,
            @Nullable Integer minBatch,
            @Nullable String meta,
            Progress progress) {
        this(
                id,
                operations,
                family,
                Quantity.of(quantity),
                release,
                due,
                weight,
                after,
                calendar,
                minBatch == null ? null : Quantity.of(minBatch),
                null,
                meta,
                progress);
    }

    public Order withProgress(Progress changed) {
        return with(operations, due, meta, changed);
    }

    public Order withDue(@Nullable Long changed) {
        return with(operations, changed, meta, progress);
    }

    /** All that a plan depends on. */
    public Order withoutMeta() {
        return with(operations.stream().map(Operation::withoutMeta).toList(), due, null, progress);
    }

    private Order with(List<Operation> route, @Nullable Long newDue, @Nullable String newMeta, Progress newProgress) {
        return new Order(
                id,
                route,
                family,
                pieces,
                release,
                newDue,
                weight,
                after,
                calendar,
                smallestBatch,
                largestBatch,
                newMeta,
                newProgress);
    }

    /** An operation's place in the route, or -1. */
    public int position(String operation) {
        for (int at = 0; at < operations.size(); at++) {
            if (operations.get(at).id().equals(operation)) {
                return at;
            }
        }
        return -1;
    }

    /** The operation with this id, which must be in the route. */
    public Operation operation(String operation) {
        return operations.get(position(operation));
    }

    /** What an operation sets its machine up for. */
    public String familyOf(Operation operation) {
        return Objects.requireNonNullElse(operation.family(), family);
    }

    /** The places of the operations that the one at {@code position} directly waits for. All are before it. */
    public int[] predecessors(int position) {
        List<String> follows = operations.get(position).links().follows();
        if (follows != null) {
            return follows.stream().mapToInt(this::position).toArray();
        }
        return position == 0 ? NO_PREDECESSORS : new int[] {position - 1};
    }

    /** The places of all the operations that the one at {@code position} waits for, directly or not. */
    public BitSet upstream(int position) {
        BitSet found = new BitSet();
        for (int at = position; at >= 0; at = found.previousSetBit(at - 1)) {
            Arrays.stream(predecessors(at)).forEach(found::set);
        }
        return found;
    }

    /** The orders that it, or any of its operations, waits for. */
    public List<String> awaited() {
        List<String> all = after;
        for (Operation operation : operations) {
            if (!operation.links().after().isEmpty()) {
                all = Stream.concat(all.stream(), operation.links().after().stream())
                        .distinct()
                        .toList();
            }
        }
        return all;
    }

    /** The pieces in no fixed batch, which the planner may still split. */
    public Quantity freePieces() {
        return progress.sizes().isEmpty()
                ? pieces
                : pieces.less(Quantity.sum(progress.sizes().values()));
    }

    /** The fewest batches that hold so many pieces. */
    public long fewestBatches(Quantity count) {
        return count.isZero() ? 0 : count.lotsOf(largestBatch == null ? count : largestBatch);
    }

    /** The fewest tasks that a schedule can list for it. */
    public long fewestTasks() {
        return operations.size() * (progress.sizes().size() + fewestBatches(freePieces()));
    }

    /**
     * The pieces that reach the operation at {@code position} in a batch of {@code size}: the fewest that any of its
     * predecessors passes on. One place past the route gives the pieces that the batch yields.
     */
    public Quantity piecesAt(int position, int batch, Quantity size) {
        if (progress.tasks().isEmpty()) {
            return size;
        }
        Quantity[] passed = new Quantity[position];
        BitSet last = new BitSet();
        for (int at = 0; at < position; at++) {
            int[] predecessors = predecessors(at);
            passed[at] = passedOn(at, batch, fewest(passed, predecessors, size));
            Arrays.stream(predecessors).forEach(last::clear);
            last.set(at);
        }
        return fewest(
                passed,
                position < operations.size()
                        ? predecessors(position)
                        : last.stream().toArray(),
                size);
    }

    /** The pieces that the operation at {@code position} passes on, or is expected to. */
    public Quantity piecesFrom(int position, int batch, Quantity size) {
        return passedOn(position, batch, piecesAt(position, batch, size));
    }

    private Quantity passedOn(int position, int batch, Quantity reached) {
        return progress.of(operations.get(position).id(), batch).passesOn(reached);
    }

    private static Quantity fewest(Quantity[] passed, int[] places, Quantity size) {
        Quantity least = places.length == 0 ? size : passed[places[0]];
        for (int at : places) {
            least = least.min(passed[at]);
        }
        return least;
    }

    /** @deprecated rounds up; use {@link #pieces} */
    @Deprecated
    public int quantity() {
        return pieces.roundedUp();
    }

    /** @deprecated rounds up; use {@link #smallestBatch} */
    @Deprecated
    public @Nullable Integer minBatch() {
        return smallestBatch == null ? null : smallestBatch.roundedUp();
    }

    /** @deprecated rounds up; use {@link #freePieces} */
    @Deprecated
    public int freeQuantity() {
        return freePieces().roundedUp();
    }

    /** @deprecated rounds up; use {@link #piecesAt(int, int, Quantity)} */
    @Deprecated
    public int piecesAt(int position, int batch, int size) {
        return piecesAt(position, batch, Quantity.of(size)).roundedUp();
    }
}
