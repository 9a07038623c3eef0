package io.replan.event;

import io.replan.shop.internal.Rules;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** When an event last set each thing of an order or a machine, so that one which is older and comes later leaves it alone. */
final class Stamps {
    private Stamps() {}

    /** The stamps with these things set at the event's time, unless they were set later. */
    static Map<String, Long> with(Ledger ledger, Map<String, Long> stamps, List<String> things) {
        if (ledger.rules == Rules.LITERAL || things.isEmpty()) {
            return stamps;
        }
        Map<String, Long> changed = new TreeMap<>(stamps);
        things.forEach(thing -> changed.merge(thing, ledger.time, Math::max));
        return Collections.unmodifiableMap(changed);
    }

    /** Whether an event newer than this one has set the thing. */
    static boolean isNewer(Ledger ledger, Map<String, Long> stamps, String thing) {
        return stamps.getOrDefault(thing, Long.MIN_VALUE) > ledger.time;
    }

    static void warnOfOverruled(Ledger ledger, String owner, List<String> things) {
        if (!things.isEmpty()) {
            ledger.warn(
                    "A newer event has set %s of %s, so this one, of %s, leaves that alone. If this one is right, send it again with the present time."
                            .formatted(
                                    things.stream()
                                            .map(thing -> '"' + thing + '"')
                                            .collect(Collectors.joining(", ")),
                                    owner,
                                    ledger.shop().localTime(ledger.time)));
        }
    }
}
