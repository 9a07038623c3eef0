package io.replan.solver.model;

/** Tasks by rising key, and then by number. A task's key must not change while it is inside. */
public final class TaskHeap {
    private final double[] keys;
    private final int[] heap;
    private int size;

    public TaskHeap(double[] keys) {
        this.keys = keys;
        heap = new int[keys.length];
    }

    public boolean isEmpty() {
        return size == 0;
    }

    public void push(int task) {
        int at = size++;
        while (at > 0 && precedes(task, heap[(at - 1) / 2])) {
            heap[at] = heap[(at - 1) / 2];
            at = (at - 1) / 2;
        }
        heap[at] = task;
    }

    public int pop() {
        int first = heap[0];
        int last = heap[--size];
        int at = 0;
        for (int child = 1; child < size; child = 2 * at + 1) {
            if (child + 1 < size && precedes(heap[child + 1], heap[child])) {
                child++;
            }
            if (!precedes(heap[child], last)) {
                break;
            }
            heap[at] = heap[child];
            at = child;
        }
        heap[at] = last;
        return first;
    }

    private boolean precedes(int a, int b) {
        return keys[a] < keys[b] || (keys[a] == keys[b] && a < b);
    }
}
