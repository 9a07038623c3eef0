package io.replan.format;

import com.fasterxml.jackson.core.JsonGenerator;
import io.replan.shop.Quantity;
import io.replan.shop.Span;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** Writes the fields of JSON objects, leaving out those that are null. */
record Output(JsonGenerator json) {
    /** Writes one thing. */
    interface Part<T> {
        void write(T thing) throws IOException;
    }

    /** An object whose fields {@code fields} writes; {@code name} is null at the top and in a list. */
    <T> void object(@Nullable String name, @Nullable T thing, Part<T> fields) throws IOException {
        if (thing != null) {
            if (name != null) {
                json.writeFieldName(name);
            }
            json.writeStartObject();
            fields.write(thing);
            json.writeEndObject();
        }
    }

    <T> void list(String name, Collection<T> things, Part<T> item) throws IOException {
        json.writeArrayFieldStart(name);
        for (T thing : things) {
            item.write(thing);
        }
        json.writeEndArray();
    }

    <T> void objects(String name, Collection<T> things, Part<T> fields) throws IOException {
        list(name, things, thing -> object(null, thing, fields));
    }

    <T> void objectsIfAny(String name, Collection<T> things, Part<T> fields) throws IOException {
        if (!things.isEmpty()) {
            objects(name, things, fields);
        }
    }

    void texts(String name, Collection<String> texts) throws IOException {
        list(name, texts, json::writeString);
    }

    void text(String name, @Nullable String text) throws IOException {
        if (text != null) {
            json.writeStringField(name, text);
        }
    }

    void instant(String name, @Nullable Long epochSecond) throws IOException {
        if (epochSecond != null) {
            json.writeStringField(name, Iso.instant(epochSecond));
        }
    }

    void span(String from, String until, @Nullable Span span) throws IOException {
        if (span != null) {
            instant(from, span.from());
            instant(until, span.until());
        }
    }

    void whole(String name, @Nullable Integer number) throws IOException {
        if (number != null) {
            json.writeNumberField(name, number);
        }
    }

    void wholeUnless(int standard, String name, int number) throws IOException {
        if (number != standard) {
            json.writeNumberField(name, number);
        }
    }

    void decimal(String name, BigDecimal number) throws IOException {
        json.writeFieldName(name);
        json.writeNumber(number.toPlainString());
    }

    void decimalUnless(BigDecimal standard, String name, BigDecimal number) throws IOException {
        if (number.compareTo(standard) != 0) {
            decimal(name, number);
        }
    }

    void quantity(String name, @Nullable Quantity quantity) throws IOException {
        if (quantity != null) {
            decimal(name, quantity.decimal());
        }
    }

    void quantityUnless(Quantity standard, String name, Quantity quantity) throws IOException {
        quantity(name, quantity.equals(standard) ? null : quantity);
    }

    /** A flag that is left out when false. */
    void flag(String name, boolean set) throws IOException {
        if (set) {
            json.writeBooleanField(name, true);
        }
    }

    void raw(String name, @Nullable String document) throws IOException {
        if (document != null) {
            json.writeFieldName(name);
            json.writeRawValue(document);
        }
    }
}
