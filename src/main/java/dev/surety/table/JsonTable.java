package dev.surety.table;

import java.io.OutputStream;
import java.util.List;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.json.JsonFactory;

/** Writes a table as a JSON array of objects. An empty cell is left out. */
public final class JsonTable implements CellWriter {

    private final JsonGenerator json;
    private List<String> names = List.of();
    private int column;

    private JsonTable(JsonGenerator json) {
        this.json = json;
    }

    public static void write(Content content, OutputStream out) {
        JsonGenerator json = new JsonFactory().createGenerator(ObjectWriteContext.empty(), out);
        json.writeStartArray();
        content.writeTo(new JsonTable(json));
        json.writeEndArray().flush();
    }

    @Override
    public void header(String... header) {
        names = List.of(header);
    }

    @Override
    public void text(String label) {
        String name = nextName();
        if (!label.isEmpty()) {
            json.writeStringProperty(name, label);
        }
    }

    @Override
    public void number(double value) {
        json.writeName(nextName()).writeNumber(Spelling.of(value));
    }

    @Override
    public void endRow() {
        json.writeEndObject();
        column = 0;
    }

    private String nextName() {
        if (column == 0) {
            json.writeStartObject();
        }
        return names.get(column++);
    }
}
