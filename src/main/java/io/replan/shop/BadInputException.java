package io.replan.shop;

import java.util.List;
import java.util.stream.Collectors;

/** Input that cannot be used: a file, a request or an event. Its message is written for the user. */
public final class BadInputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /**
     * One thing that is wrong.
     *
     * @param place where: a field's path, a cell or a line; empty for the whole input
     * @param message the value, what is wrong with it, and a remedy
     */
    public record Fault(String place, String message) {
        @Override
        public String toString() {
            return place.isEmpty() ? message : place + ": " + message;
        }
    }

    private final transient List<Fault> faults;

    public BadInputException(String place, String message) {
        this(List.of(new Fault(place, message)));
    }

    public BadInputException(List<Fault> faults) {
        super(faults.stream().map(Fault::toString).collect(Collectors.joining("\n")), null, false, false);
        this.faults = List.copyOf(faults);
    }

    public List<Fault> faults() {
        return faults;
    }
}
