package io.replan.shop;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * What has happened to an order since it arrived.
 *
 * @param held its work that has not begun is blocked until it is resumed
 * @param sizes number to size, for each batch that has an entry in {@code tasks}: these keep both
 * @param tasks what is known of single tasks; a task with no entry is {@link TaskState#UNTOUCHED}
 * @param setAt when an event last set each of the order's fields, so that an older event leaves it alone
 */
public record Progress(
        boolean held, Map<Integer, Quantity> sizes, Map<Step, TaskState> tasks, Map<String, Long> setAt) {
    public static final Progress NONE = new Progress(false, Map.of(), Map.of());

    /** A task within its order. */
    public record Step(String operation, int batch) {}

    public Progress(boolean held, Map<Integer, Integer> batches, Map<Step, TaskState> tasks) {
        this(held, converted(batches, Quantity::of), tasks, Map.of());
    }

    public Progress withSetAt(Map<String, Long> times) {
        return new Progress(held, sizes, tasks, times);
    }

    public TaskState of(String operation, int batch) {
        return tasks.isEmpty()
                ? TaskState.UNTOUCHED
                : tasks.getOrDefault(new Step(operation, batch), TaskState.UNTOUCHED);
    }

    /** A fixed batch with another size. With no pieces it goes, and so does all that is known of its tasks. */
    public Progress withSize(int batch, Quantity size) {
        Map<Step, TaskState> newTasks = new LinkedHashMap<>(tasks);
        Map<Integer, Quantity> newSizes = new TreeMap<>(sizes);
        newSizes.put(batch, size);
        if (size.isZero()) {
            newSizes.remove(batch);
            newTasks.keySet().removeIf(step -> step.batch() == batch);
        }
        return new Progress(held, Collections.unmodifiableMap(newSizes), Collections.unmodifiableMap(newTasks), setAt);
    }

    public Progress withHeld(boolean nowHeld) {
        return new Progress(nowHeld, sizes, tasks, setAt);
    }

    /** Records a task's state. That fixes its batch at {@code size}, or frees it if nothing is known of it any more. */
    public Progress with(String operation, int batch, Quantity size, TaskState state) {
        Map<Step, TaskState> newTasks = new LinkedHashMap<>(tasks);
        Map<Integer, Quantity> newBatches = new TreeMap<>(sizes);
        if (state.equals(TaskState.UNTOUCHED)) {
            newTasks.remove(new Step(operation, batch));
            if (newTasks.keySet().stream().noneMatch(step -> step.batch() == batch)) {
                newBatches.remove(batch);
            }
        } else {
            newTasks.put(new Step(operation, batch), state);
            newBatches.putIfAbsent(batch, size);
        }
        return new Progress(
                held, Collections.unmodifiableMap(newBatches), Collections.unmodifiableMap(newTasks), setAt);
    }

    /** The same for a batch of whole pieces. */
    public Progress with(String operation, int batch, int size, TaskState state) {
        return with(operation, batch, Quantity.of(size), state);
    }

    /** @deprecated rounds up; use {@link #sizes} */
    @Deprecated
    public Map<Integer, Integer> batches() {
        return converted(sizes, Quantity::roundedUp);
    }

    private static <A, B> Map<Integer, B> converted(Map<Integer, A> batches, Function<A, B> conversion) {
        Map<Integer, B> converted = new TreeMap<>();
        batches.forEach((number, size) -> converted.put(number, conversion.apply(size)));
        return Collections.unmodifiableMap(converted);
    }
}
