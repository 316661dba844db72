package dev.surety.internal.format.xlsx;

import static java.util.Objects.requireNonNullElse;

import dev.surety.internal.format.row.CorruptFileGuard;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.lang3.math.NumberUtils;

/**
 * The number formats that a workbook declares for its cells. fastexcel mixes in those of conditional formats, whose ids may be the
 * same and mean something else.
 */
public record NumberFormats(Map<Integer, String> byId) {
    /** The parts of a format that are shown as they are, or that only pad it. */
    private static final Pattern LITERAL = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].|(?i)general");

    private static final Pattern DATE_PART = Pattern.compile("(?i)[ydh]|ss|mm");

    /** Reads a workbook's styles. */
    public static NumberFormats read(InputStream styles) {
        return CorruptFileGuard.reading("xlsx", () -> {
            Map<Integer, String> byId = new HashMap<>();
            try {
                XMLStreamReader xml = WorkbookRepair.safeFactory().createXMLStreamReader(styles);
                for (boolean ofCells = false; xml.hasNext(); ) {
                    xml.next();
                    if (xml.hasName() && xml.getLocalName().equals("numFmts")) {
                        ofCells = xml.isStartElement();
                    } else if (ofCells
                            && xml.isStartElement()
                            && xml.getLocalName().equals("numFmt")) {
                        byId.put(
                                NumberUtils.toInt(xml.getAttributeValue(null, "numFmtId"), -1),
                                requireNonNullElse(xml.getAttributeValue(null, "formatCode"), ""));
                    }
                }
            } catch (XMLStreamException e) {
                throw new IOException(e);
            }
            return new NumberFormats(byId);
        });
    }

    /** Returns a format's code, which is empty for a built-in one. */
    String codeOf(int id) {
        return byId.getOrDefault(id, "");
    }

    /**
     * Returns whether a number format shows a date or a time. The built-in dates and times are those of ECMA-376,
     * 18.8.30: Western ones, two runs of East Asian ones, and Thai ones.
     */
    boolean isDate(int id) {
        if (id >= 14 && id <= 22) {
            return true;
        }
        return byId.containsKey(id)
                ? DATE_PART.matcher(LITERAL.matcher(codeOf(id)).replaceAll("")).find()
                : (id >= 27 && id <= 36) || (id >= 50 && id <= 58) || (id >= 71 && id <= 77) || id == 81;
    }
}
