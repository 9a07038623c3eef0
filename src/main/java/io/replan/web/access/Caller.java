package io.replan.web.access;

import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Who makes a request, and with which roles. */
public record Caller(String name, List<Grant> grants) {
    /** Everybody, where no authentication is set up. */
    static final Caller LOCAL =
            new Caller("local", List.of(new Grant(Role.DISPATCH, null), new Grant(Role.ADMIN, null)));

    /** Null where the request has no valid credentials. */
    public static @Nullable Caller find(RoutingContext request) {
        return request.get(Caller.class.getName());
    }

    /** The caller of a route that needs one. */
    public static Caller of(RoutingContext request) {
        return Objects.requireNonNull(find(request));
    }

    /** Whether the caller has {@code role} in {@code shop}; for null, in every shop. */
    public boolean may(Role role, @Nullable String shop) {
        return grants.stream()
                .anyMatch(grant -> grant.role().compareTo(role) >= 0
                        && (grant.shop() == null || grant.shop().equals(shop)));
    }

    void attachTo(RoutingContext request) {
        request.put(Caller.class.getName(), this);
    }
}
