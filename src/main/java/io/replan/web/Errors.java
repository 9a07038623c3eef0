package io.replan.web;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Json;
import io.replan.shop.BadInputException;
import io.replan.web.access.Refusal;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.sql.SQLException;
import java.util.regex.Pattern;
import org.jboss.logging.Logger;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;
import org.jdbi.v3.core.ConnectionException;
import org.jdbi.v3.core.JdbiException;

/** Gives every failure of a route the same shape. */
public final class Errors {
    private static final Logger LOG = Logger.getLogger(Errors.class);

    /** The classes of SQLSTATE for a lost connection, a lack of resources, and a server that is stopping. */
    private static final Pattern PASSING = Pattern.compile("(08|53|57).*");

    /** Tables that cannot be read, with their columns, so that a planner can match them. */
    public static final class Unreadable extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private final BadInputException bad;
        private final ObjectNode columns;

        Unreadable(BadInputException bad, ObjectNode columns) {
            super(bad.getMessage(), null, false, false);
            this.bad = bad;
            this.columns = columns;
        }
    }

    @ServerExceptionMapper
    public Response refused(Refusal refusal) {
        return answer(refusal, refusal.body());
    }

    @ServerExceptionMapper
    public Response badInput(BadInputException bad) {
        return badInput(bad, Json.object());
    }

    @ServerExceptionMapper
    public Response unreadable(Unreadable upload) {
        return badInput(upload.bad, Json.object().set("columns", upload.columns));
    }

    private static Response badInput(BadInputException bad, ObjectNode more) {
        Refusal refusal = new Refusal(400, String.valueOf(bad.getMessage()));
        ObjectNode body = refusal.body().setAll(more);
        ArrayNode faults = body.putArray("faults");
        bad.faults()
                .forEach(fault -> faults.addObject().put("place", fault.place()).put("message", fault.message()));
        return answer(refusal, body);
    }

    @ServerExceptionMapper
    public Response unmatched(WebApplicationException mismatch) {
        int status = mismatch.getResponse().getStatus();
        String problem = switch (status) {
            case 404 -> "There is no such route.";
            case 405 -> "This route does not take that method.";
            case 406 -> "This route cannot answer in a type that the Accept header allows.";
            case 415 -> "This route does not take that Content-Type.";
            default -> "The request cannot be read.";
        };
        return refused(new Refusal(status, problem + " See /q/openapi."));
    }

    @ServerExceptionMapper
    public Response database(JdbiException failure) {
        boolean passing = failure instanceof ConnectionException
                || (failure.getCause() instanceof SQLException cause
                        && PASSING.matcher(String.valueOf(cause.getSQLState())).matches());
        if (passing) {
            return refused(new Refusal(503, "PostgreSQL cannot be reached. Try again shortly."));
        }
        LOG.error("A route's query failed", failure);
        return refused(new Refusal(500, "A query failed. The service's log has the cause."));
    }

    private static Response answer(Refusal refusal, ObjectNode body) {
        Response.ResponseBuilder response = Response.status(refusal.status())
                .type(MediaType.APPLICATION_JSON)
                .entity(Json.bytes(body));
        refusal.headers().forEach(response::header);
        return response.build();
    }
}
