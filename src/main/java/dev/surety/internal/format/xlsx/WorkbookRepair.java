package dev.surety.internal.format.xlsx;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import com.fasterxml.aalto.stax.OutputFactoryImpl;
import dev.surety.internal.format.row.CorruptFileGuard;
import dev.surety.internal.format.row.Spool;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLEventFactory;
import javax.xml.stream.XMLEventReader;
import javax.xml.stream.XMLEventWriter;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.events.Attribute;
import javax.xml.stream.events.StartElement;
import javax.xml.stream.events.XMLEvent;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.io.output.CloseShieldOutputStream;

/**
 * Rewrites the cells that fastexcel cannot tell us about. It fails on ISO dates, and gives the same for a formula that was
 * never calculated as for one whose result is empty text.
 */
public final class WorkbookRepair {

    /** The error value that stands for a formula without a saved result. */
    static final String UNSAVED = "#UNSAVED!";

    private static final QName TYPE = new QName("t");
    private static final QName PLACE = new QName("r");
    private static final int MOST_CELL_EVENTS = 100_000;

    private final XMLEventFactory events = XMLEventFactory.newDefaultFactory();

    private WorkbookRepair() {}

    /** Discards a sheet's bytes, and notes whether they may hold an ISO date or a formula. */
    public static final class Need extends OutputStream {

        private String tail = "";
        private boolean found;

        @Override
        public void write(int b) {
            write(new byte[] {(byte) b}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) {
            if (!found) {
                String text = tail + new String(bytes, offset, length, ISO_8859_1);
                found = Stream.of("t=\"d\"", "t='d'", "</f>", ":f>").anyMatch(text::contains);
                tail = text.substring(Math.max(0, text.length() - 4));
            }
        }

        public boolean isFound() {
            return found;
        }
    }

    /** Returns a copy of the workbook in which the given sheets are rewritten. */
    public static Spool copy(ZipFile zip, List<ZipArchiveEntry> files, Set<ZipArchiveEntry> sheets) {
        return CorruptFileGuard.reading(
                "xlsx",
                () -> Spool.of(target -> {
                    try (ZipOutputStream out = new ZipOutputStream(CloseShieldOutputStream.wrap(target))) {
                        out.setLevel(Deflater.BEST_SPEED);
                        for (ZipArchiveEntry entry : files) {
                            out.putNextEntry(new ZipEntry(entry.getName()));
                            try (InputStream in = zip.getInputStream(entry);
                                    OutputStream part = new BufferedOutputStream(CloseShieldOutputStream.wrap(out))) {
                                if (sheets.contains(entry)) {
                                    new WorkbookRepair().rewrite(in, part);
                                } else {
                                    in.transferTo(part);
                                }
                            } catch (XMLStreamException e) {
                                throw new IOException(e);
                            }
                        }
                    }
                }));
    }

    /** Returns a factory whose readers follow no entity. */
    static XMLInputFactory safeFactory() {
        XMLInputFactory factory = new InputFactoryImpl();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        return factory;
    }

    private void rewrite(InputStream in, OutputStream out) throws XMLStreamException {
        XMLEventReader source = safeFactory().createXMLEventReader(in);
        XMLEventWriter target = new OutputFactoryImpl().createXMLEventWriter(out, "UTF-8");
        while (source.hasNext()) {
            XMLEvent event = source.nextEvent();
            if (opens(event, "c")) {
                for (XMLEvent part : cell(event.asStartElement(), source)) {
                    target.add(part);
                }
            } else if (event.isStartElement() || event.isEndElement() || event.isCharacters()) {
                target.add(event);
            }
        }
        target.close();
    }

    private List<XMLEvent> cell(StartElement start, XMLEventReader source) throws XMLStreamException {
        List<XMLEvent> parts = new ArrayList<>(List.of(start));
        StringBuilder value = new StringBuilder();
        boolean inValue = false;
        for (XMLEvent event = start; !closes(event, "c"); ) {
            event = source.nextEvent();
            parts.add(event);
            inValue = opens(event, "v") || (inValue && !closes(event, "v"));
            if (inValue && event.isCharacters()) {
                value.append(event.asCharacters().getData());
            }
            if (parts.size() > MOST_CELL_EVENTS) {
                throw new XMLStreamException("A cell does not end.");
            }
        }
        Attribute declared = start.getAttributeByName(TYPE);
        String type = declared == null ? "n" : declared.getValue();
        boolean saved = !value.isEmpty()
                || parts.stream().anyMatch(part -> opens(part, "is") || (type.equals("str") && opens(part, "v")));
        if (!saved && parts.stream().anyMatch(part -> opens(part, "f"))) {
            // The formula stays, since later cells may share it.
            parts.removeIf(part -> opens(part, "v") || closes(part, "v"));
            parts.addAll(parts.size() - 1, value(start, UNSAVED));
            parts.set(0, typed(start, "e"));
        } else if (type.equals("d")) {
            List<XMLEvent> date = new ArrayList<>(List.of(typed(start, "str")));
            date.addAll(value(start, instant(value.toString().strip())));
            date.add(parts.get(parts.size() - 1));
            return date;
        }
        return parts;
    }

    private StartElement typed(StartElement cell, String type) {
        List<Attribute> attributes = new ArrayList<>(List.of(events.createAttribute(TYPE, type)));
        if (cell.getAttributeByName(PLACE) != null) {
            attributes.add(cell.getAttributeByName(PLACE));
        }
        return events.createStartElement(cell.getName(), attributes.iterator(), cell.getNamespaces());
    }

    private List<XMLEvent> value(StartElement cell, String text) {
        String prefix = cell.getName().getPrefix();
        String space = cell.getName().getNamespaceURI();
        return List.of(
                events.createStartElement(prefix, space, "v"),
                events.createCharacters(text),
                events.createEndElement(prefix, space, "v"));
    }

    /**
     * Spells an ISO date as a date that is saved as a number would be. A time of day, or one with a zone, stays as it
     * is.
     */
    private static String instant(String iso) {
        try {
            return LocalDateTime.parse(iso.contains("T") ? iso : iso + "T00:00")
                    .toInstant(ZoneOffset.UTC)
                    .toString();
        } catch (DateTimeException e) {
            return iso;
        }
    }

    private static boolean opens(XMLEvent event, String name) {
        return event.isStartElement()
                && event.asStartElement().getName().getLocalPart().equals(name);
    }

    private static boolean closes(XMLEvent event, String name) {
        return event.isEndElement()
                && event.asEndElement().getName().getLocalPart().equals(name);
    }
}
