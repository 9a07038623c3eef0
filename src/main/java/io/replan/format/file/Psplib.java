package io.replan.format.file;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Json;
import io.replan.format.Words;
import io.replan.shop.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads a single-mode PSPLIB project. Each activity becomes an order, but for the dummy source and sink. */
final class Psplib {
    private static final String LINKS = "PRECEDENCE RELATIONS";

    /** One line of numbers. */
    private record Row(int line, int[] numbers) {
        void require(boolean holds, String message) {
            if (!holds) {
                throw new BadInputException("line " + line, message);
            }
        }
    }

    private Psplib() {}

    static boolean matches(String text) {
        return text.stripLeading().startsWith("*") && text.contains(LINKS);
    }

    static ObjectNode read(String text) {
        List<String> lines = text.lines().map(String::strip).toList();
        for (int at = 0; at < lines.size(); at++) {
            if (lines.get(at).matches("-\\s*(nonrenewable|doubly constrained)\\s*:\\s*[1-9].*")) {
                throw new BadInputException(
                        "line " + (at + 1), "Only renewable resources can be planned. Give a single-mode instance.");
            }
        }
        ObjectNode shop = InstanceFormat.emptyShop();
        int[] capacities = table(lines, "RESOURCEAVAILABILITIES").get(0).numbers();
        ArrayNode resources = shop.putArray("resources");
        for (int resource = 0; resource < capacities.length; resource++) {
            resources.addObject().put("id", "r" + resource).put("capacity", capacities[resource]);
        }
        List<Row> links = table(lines, LINKS);
        links.forEach(link -> link.require(
                link.numbers().length < 2 || link.numbers()[1] == 1,
                "This job has several modes. Give a single-mode instance."));
        List<Row> requests = table(lines, "REQUESTS/DURATIONS");
        Map<Integer, ObjectNode> orders = new LinkedHashMap<>();
        for (int job = 1; job <= requests.size(); job++) {
            Row request = requests.get(job - 1);
            request.require(
                    request.numbers().length == 3 + capacities.length && request.numbers()[0] == job,
                    "Give job " + job + " here: its number, mode, duration, and a need for each resource.");
            if (request.numbers()[2] > 0 || (job > 1 && job < requests.size())) {
                orders.put(job, order(request.numbers()));
            }
        }
        links.get(links.size() - 1)
                .require(
                        links.size() == requests.size(),
                        "The tables of successors and of durations differ in length. Give each job a row in both.");
        links.forEach(link -> link(link, orders, requests.size()));
        shop.putArray("orders").addAll(orders.values());
        return shop;
    }

    private static ObjectNode order(int[] request) {
        ObjectNode order = Json.object().put("id", "j" + request[0]);
        ObjectNode needs = order.putArray("operations")
                .addObject()
                .put("id", "o0")
                .put("duration", request[2])
                .putObject("needs");
        for (int at = 3; at < request.length; at++) {
            if (request[at] > 0) {
                needs.put("r" + (at - 3), request[at]);
            }
        }
        return order;
    }

    private static void link(Row link, Map<Integer, ObjectNode> orders, int jobs) {
        int[] numbers = link.numbers();
        link.require(
                numbers.length >= 3 && numbers[2] == numbers.length - 3,
                "Give a job's number, modes, count of successors, and so many successors.");
        for (int at = 3; at < numbers.length; at++) {
            link.require(
                    numbers[at] >= 1 && numbers[at] <= jobs,
                    "There is no job " + numbers[at] + ". Give one from 1 to " + jobs + ".");
            ObjectNode successor = orders.get(numbers[at]);
            if (successor != null && orders.containsKey(numbers[0])) {
                successor.withArrayProperty("after").add("j" + numbers[0]);
            }
        }
    }

    private static List<Row> table(List<String> lines, String title) {
        List<Row> rows = new ArrayList<>();
        boolean inside = false;
        for (int at = 0; at < lines.size() && !(inside && lines.get(at).startsWith("***")); at++) {
            String line = lines.get(at);
            if (inside && !line.isEmpty() && Character.isDigit(line.charAt(0))) {
                rows.add(row(line, at + 1));
            }
            inside |= line.startsWith(title);
        }
        if (rows.isEmpty()) {
            throw new BadInputException("", "The table " + title + " is missing. Give a whole PSPLIB file.");
        }
        return rows;
    }

    private static Row row(String line, int number) {
        try {
            return new Row(
                    number,
                    Arrays.stream(line.split("\\s+"))
                            .mapToInt(Integer::parseInt)
                            .toArray());
        } catch (NumberFormatException e) {
            throw new BadInputException(
                    "line " + number, Words.quote(line) + " is not a row of whole numbers. Correct it.");
        }
    }
}
