package io.replan.live;

import io.replan.format.CloudEvent;
import io.replan.schedule.Cause;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The causes that shops have been warned of lately, so that a cause which goes on is told of once a week and not at each
 * event. It is no part of a shop's state: after a restart, a cause is told of once more. Any thread may call it.
 */
final class Warned {
    private static final long QUIET = Duration.ofDays(7).toSeconds();
    private static final int MOST_REMEMBERED = 50_000;

    private record Key(String shop, String cause) {}

    private record Telling(Cause event, long time) {}

    private final Map<Key, Telling> told = new LinkedHashMap<>();

    /** An event that is tried again, after its revision could not be stored, gives its warnings again. */
    synchronized boolean isNews(CloudEvent event, String cause) {
        Key key = new Key(event.subject(), cause);
        Telling last = told.get(key);
        if (last != null && !last.event().equals(event.cause()) && Math.abs(event.time() - last.time()) < QUIET) {
            return false;
        }
        told.remove(key);
        told.put(key, new Telling(event.cause(), event.time()));
        if (told.size() > MOST_REMEMBERED) {
            told.remove(told.keySet().iterator().next());
        }
        return true;
    }
}
