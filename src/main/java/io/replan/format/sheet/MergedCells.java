package io.replan.format.sheet;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.dhatim.fastexcel.reader.CellRangeAddress;

/** Gives a merged cell's value to all its rows. The workbook library does not tell which cells are merged. */
final class MergedCells {
    private final ZipFile zip;
    private final Map<String, String> partOfSheet = new HashMap<>();
    private long filled;

    MergedCells(ZipFile zip) throws IOException, XMLStreamException {
        this.zip = zip;
        for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
            if (entry.getName().matches("xl/_rels/workbook[^/]*\\.rels")) {
                each(entry, "Relationship", link -> {
                    String target = link.getAttributeValue(null, "Target");
                    partOfSheet.put(
                            link.getAttributeValue(null, "Id"),
                            target.startsWith("/") ? target.substring(1) : "xl/" + target);
                });
            }
        }
    }

    void fill(String sheetId, Grid grid) throws IOException, XMLStreamException {
        ZipArchiveEntry part = zip.getEntry(partOfSheet.getOrDefault(sheetId, ""));
        if (part == null) {
            return;
        }
        TreeMap<Integer, Grid.Line> lines = new TreeMap<>();
        grid.lines().forEach(line -> lines.put(line.number(), line));
        each(part, "mergeCell", merge -> {
            CellRangeAddress range = CellRangeAddress.valueOf(merge.getAttributeValue(null, "ref"));
            Grid.Line top = lines.get(range.getFirstRow() + 1);
            if (top != null) {
                int column = range.getFirstColumn();
                lines.subMap(top.number(), false, range.getLastRow() + 1, true)
                        .replaceAll((number, line) -> with(grid, line, column, top.at(column)));
            }
        });
        grid.lines().clear();
        grid.lines().addAll(lines.values());
    }

    private Grid.Line with(Grid grid, Grid.Line line, int column, Cell cell) {
        filled += 1 + Math.max(0, column - line.cells().size());
        Grid.checkSize(grid.label(), 0, filled);
        List<Cell> cells = new ArrayList<>(line.cells());
        while (cells.size() <= column) {
            cells.add(Cell.EMPTY);
        }
        cells.set(column, cell);
        return new Grid.Line(line.number(), cells, line.hidden());
    }

    private void each(ZipArchiveEntry part, String element, Consumer<XMLStreamReader> action)
            throws IOException, XMLStreamException {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        try (InputStream in = zip.getInputStream(part)) {
            XMLStreamReader xml = factory.createXMLStreamReader(in);
            while (xml.hasNext()) {
                if (xml.next() == XMLStreamConstants.START_ELEMENT
                        && xml.getLocalName().equals(element)) {
                    action.accept(xml);
                }
            }
        }
    }
}
