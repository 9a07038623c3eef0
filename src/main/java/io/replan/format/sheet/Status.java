package io.replan.format.sheet;

import java.util.Arrays;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What an ERP's status says of a row. Where a cell lists several of SAP's codes, the earliest here counts. */
@SuppressWarnings("ImmutableEnumChecker")
enum Status {
    CANCELLED(
            "DLFL DLT LÖVM LÖKZ",
            "cancelled canceled cancel deleted storniert abgebrochen gelöscht отменен отменена отменено аннулирован"),
    DONE(
            "CNF TECO CLSD DLV RÜCK TABG ABGS GLFT",
            "done finished complete completed closed technically-completed fertig erledigt abgeschlossen beendet"
                    + " rückgemeldet fertiggemeldet выполнен выполнена выполнено завершен завершена завершено закрыт"
                    + " закрыта закрыто готово"),
    HELD(
            "LKD SPER",
            "on-hold hold held stopped suspended locked gesperrt angehalten gestoppt приостановлен приостановлена"
                    + " приостановлено остановлен"),
    BEGUN(
            "PCNF TRÜC",
            "in-progress progress work-in-progress in-process wip running started partially-confirmed in-arbeit"
                    + " in-bearbeitung begonnen gestartet läuft teilrückgemeldet в-работе выполняется начат начата"),
    // Odoo's "confirmed" is an order that is yet to be made.
    OPEN(
            "REL CRTD FREI EROF",
            "open new ready pending planned firm-planned released created confirmed scheduled draft submitted to-do"
                    + " not-started waiting waiting-for-another-wo waiting-for-components material-transferred offen neu"
                    + " bereit geplant freigegeben eröffnet angelegt wartend открыт открыта новый новая запланирован"
                    + " запланирована запланировано ожидает к-выполнению не-начат не-начата");

    private final Set<String> codes;
    private final Set<String> words;

    Status(String codes, String words) {
        this.codes = Lexicon.words(codes);
        this.words = Lexicon.words(words);
    }

    /** Null for a word that is not known. */
    static @Nullable Status of(String text) {
        String key = Column.key(text);
        if (key.isEmpty()) {
            return OPEN;
        }
        Set<String> codes = text.matches("[\\p{Lu} ]+") ? Lexicon.words(text) : Set.of(key);
        return Arrays.stream(values())
                .filter(status -> status.words.contains(key) || codes.stream().anyMatch(status.codes::contains))
                .findFirst()
                .orElse(null);
    }
}
