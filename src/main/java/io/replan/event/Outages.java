package io.replan.event;

import static java.util.Objects.requireNonNull;

import io.replan.shop.Downtime;
import io.replan.shop.Span;
import io.replan.shop.internal.Rules;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The downtime of one machine, or of people, as reports change it. Each method gives the list after the event.
 *
 * @param upAt when it was last reported up with no id
 */
record Outages(
        Ledger ledger, List<Downtime> known, @Nullable Long upAt) {
    List<Downtime> down(Downtime report) {
        boolean endedSince = upAt != null && ledger.time < upAt && report.from() < upAt && upAt < report.until();
        Downtime outage = new Downtime(
                report.from(),
                endedSince ? requireNonNull(upAt) : report.until(),
                report.reason(),
                report.id(),
                ledger.rules != Rules.LITERAL);
        if (report.id() != null) {
            return replaced(outage);
        }
        List<Downtime> outages = new ArrayList<>();
        for (Downtime other : known) {
            outages.add(endsOpenOutage(outage, other) ? other.during(other.from(), outage.until()) : other);
        }
        // One that is listed or has an id can be called off alone, so it stands in for no other.
        if (!covers(
                outages.stream()
                        .filter(other -> other.id() == null && other.reported() == outage.reported())
                        .toList(),
                outage)) {
            outages.add(outage);
        }
        return outages;
    }

    private List<Downtime> replaced(Downtime outage) {
        List<Downtime> outages = new ArrayList<>(known);
        int place = known.stream().map(Downtime::id).toList().indexOf(outage.id());
        outages.removeIf(other -> Objects.equals(outage.id(), other.id()));
        String reason = outage.reason() == null && place >= 0 ? known.get(place).reason() : outage.reason();
        outages.add(
                place < 0 ? outages.size() : place,
                new Downtime(outage.from(), outage.until(), reason, outage.id(), true));
        return outages;
    }

    /** Ends those of the outages that are going on. One that has ended gives up its id, so that the id can name another. */
    List<Downtime> up(Predicate<Downtime> which) {
        long time = ledger.time;
        List<Downtime> outages = new ArrayList<>();
        for (Downtime outage : known) {
            if (time < outage.from() || outage.until() <= time || !which.test(outage)) {
                outages.add(outage);
            } else if (outage.from() < time) {
                outages.add(past(outage, time));
            }
        }
        return outages;
    }

    /** Ends the outage with this id, or calls it off if it has not begun. */
    List<Downtime> up(String id) {
        return up(outage -> id.equals(outage.id())).stream()
                .filter(outage -> !id.equals(outage.id()) || outage.from() < ledger.time)
                .map(outage -> id.equals(outage.id()) ? past(outage, ledger.time) : outage)
                .toList();
    }

    /** A new list keeps what has happened, and a reported outage that is going on unless it names that by its id. */
    List<Downtime> relisted(List<Downtime> listed) {
        List<Downtime> outages = new ArrayList<>(listed);
        for (Downtime outage : known) {
            boolean named = outage.id() != null
                    && listed.stream().anyMatch(row -> outage.id().equals(row.id()));
            if (outage.reported() && outage.from() <= ledger.now && !named) {
                if (!listed.contains(outage)) {
                    outages.add(outage);
                }
            } else if (outage.from() < ledger.time && !covers(listed, past(outage, ledger.time))) {
                outages.add(past(outage, ledger.time));
            }
        }
        return outages;
    }

    /** What there had been of an outage by then. */
    static Downtime past(Downtime outage, long instant) {
        return new Downtime(outage.from(), Math.min(outage.until(), instant), outage.reason(), null, outage.reported());
    }

    static boolean covers(List<Downtime> outages, Downtime inner) {
        return outages.stream().anyMatch(outer -> outer.from() <= inner.from() && inner.until() <= outer.until());
    }

    /** A report that the machine is down now, until some time, gives the end that an earlier report lacked. */
    private boolean endsOpenOutage(Downtime report, Downtime other) {
        return other.until() == Span.FOREVER
                && other.id() == null
                && other.from() <= ledger.time
                && report.from() <= ledger.time
                && ledger.time < report.until();
    }
}
