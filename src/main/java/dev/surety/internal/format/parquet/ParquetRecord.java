package dev.surety.internal.format.parquet;

import dev.surety.internal.format.row.NestedText;
import dev.surety.internal.format.row.Row;
import dev.surety.table.BadTableException;
import dev.surety.table.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.apache.parquet.io.api.Converter;
import org.apache.parquet.io.api.GroupConverter;
import org.apache.parquet.io.api.RecordMaterializer;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.LogicalTypeAnnotation.ListLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.MapKeyValueTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.MapLogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/**
 * Turns a Parquet record into cells. A list, map or struct is one cell of JSON. A struct's plain fields are also columns of
 * their own, such as {@code shop.tier}.
 */
final class ParquetRecord extends RecordMaterializer<String[]> {

    private final List<String> names = new ArrayList<>();
    private final List<Converter> fields = new ArrayList<>();

    /** Fields that repeat with no list around them, as Protocol Buffers' do. */
    private final List<Values> bareLists = new ArrayList<>();

    private final Limits limits;
    private final String[] cells;
    private long line = 1;
    private long nestedLength;

    ParquetRecord(MessageType schema, Limits limits) {
        this.limits = limits;
        for (Type field : schema.getFields()) {
            int cell = column(field.getName());
            if (field.isRepetition(Type.Repetition.REPEATED)) {
                Values values = new Values(cell, new ArrayList<>());
                bareLists.add(values);
                fields.add(nested(field, Shape.of(field), null, 2, values.json()::add));
            } else if (field.isPrimitive()) {
                fields.add(new ParquetValue(field.asPrimitiveType(), (value, isText) -> set(cell, value)));
            } else {
                fields.add(
                        nested(field, Shape.of(field), field.getName(), 2, json -> set(cell, NestedText.cell(json))));
            }
        }
        cells = new String[names.size()];
    }

    private record Values(int cell, List<String> json) {}

    List<String> names() {
        return names;
    }

    @Override
    public String[] getCurrentRecord() {
        return cells;
    }

    @Override
    public GroupConverter getRootConverter() {
        return new GroupConverter() {
            @Override
            public Converter getConverter(int field) {
                return fields.get(field);
            }

            @Override
            public void start() {
                line++;
                nestedLength = 0;
                Arrays.fill(cells, "");
            }

            @Override
            public void end() {
                for (Values list : bareLists) {
                    set(list.cell(), NestedText.cell(NestedText.array(list.json())));
                    list.json().clear();
                }
            }
        };
    }

    private int column(String name) {
        if (names.size() >= limits.columns()) {
            throw BadTableException.pastLimit("columns", limits.columns(), "columns");
        }
        names.add(name);
        return names.size() - 1;
    }

    private void set(int cell, String value) {
        cells[cell] = value;
    }

    /**
     * Returns the converter for a field, which may be nested.
     *
     * @param path the field's name as a column, or null inside anything that repeats
     */
    private Converter nested(Type type, Shape shape, @Nullable String path, int depth, Consumer<String> parent) {
        if (!type.isPrimitive()) {
            if (depth > limits.jsonDepth()) {
                throw BadTableException.pastLimit("levels of nesting", limits.jsonDepth(), "json-depth");
            }
            return new Group(type.asGroupType(), shape, path, depth, parent);
        }
        int cell = path == null ? -1 : column(path);
        return new ParquetValue(type.asPrimitiveType(), (value, isText) -> {
            if (cell >= 0) {
                set(cell, value);
            }
            count(value.length());
            parent.accept(isText ? NestedText.quoted(value) : value.isEmpty() ? NestedText.NULL : value);
        });
    }

    /**
     * Counts a nested value's length against the limit. A few bytes of run lengths can stand for a billion elements.
     */
    private void count(int length) {
        nestedLength += length + 1;
        if (nestedLength > Row.MOST_CHARS) {
            throw NestedText.tooLong(line);
        }
    }

    private enum Shape {
        STRUCT,
        LIST,
        /** The group around each element of a list. */
        ELEMENT,
        MAP,
        ENTRY;

        static Shape of(Type type) {
            if (type.isPrimitive()
                    || type.asGroupType().getFieldCount() != 1
                    || !type.asGroupType().getType(0).isRepetition(Type.Repetition.REPEATED)) {
                return STRUCT;
            }
            Object mark = type.getLogicalTypeAnnotation();
            if (mark instanceof MapLogicalTypeAnnotation || mark instanceof MapKeyValueTypeAnnotation) {
                return type.asGroupType().getType(0).isPrimitive() ? LIST : MAP;
            }
            return mark instanceof ListLogicalTypeAnnotation ? LIST : STRUCT;
        }

        /**
         * Returns the shape of a group's field. Older writers repeat the element itself, which the format tells by
         * these signs.
         */
        Shape ofField(GroupType group, Type field) {
            boolean wraps = this == LIST
                    && !field.isPrimitive()
                    && field.asGroupType().getFieldCount() == 1
                    && !field.asGroupType().getType(0).isRepetition(Type.Repetition.REPEATED)
                    && !field.getName().equals("array")
                    && !field.getName().equals(group.getName() + "_tuple");
            return wraps ? ELEMENT : this == MAP ? ENTRY : of(field);
        }
    }

    private final class Group extends GroupConverter {

        private final GroupType type;
        private final Shape shape;
        private final Consumer<String> parent;
        private final List<Converter> converters = new ArrayList<>();
        private final List<List<String>> values = new ArrayList<>();

        Group(GroupType type, Shape shape, @Nullable String path, int depth, Consumer<String> parent) {
            this.type = type;
            this.shape = shape;
            this.parent = parent;
            for (Type field : type.getFields()) {
                List<String> own = new ArrayList<>();
                values.add(own);
                boolean once = path != null && !field.isRepetition(Type.Repetition.REPEATED);
                converters.add(nested(
                        field,
                        shape.ofField(type, field),
                        once ? path + "." + field.getName() : null,
                        depth + 1,
                        own::add));
            }
        }

        @Override
        public Converter getConverter(int field) {
            return converters.get(field);
        }

        @Override
        public void start() {
            values.forEach(List::clear);
        }

        @Override
        public void end() {
            count(0);
            parent.accept(
                    switch (shape) {
                        case LIST -> NestedText.array(values.get(0));
                        case MAP -> NestedText.object(values.get(0));
                        case ELEMENT -> value(0);
                        case ENTRY ->
                            (value(0).startsWith("\"") ? value(0) : NestedText.quoted(value(0))) + ":"
                                    + (values.size() > 1 ? value(1) : NestedText.NULL);
                        case STRUCT -> struct();
                    });
        }

        private String struct() {
            List<String> members = new ArrayList<>();
            for (int field = 0; field < values.size(); field++) {
                count(type.getFieldName(field).length());
                members.add(NestedText.member(type.getFieldName(field), value(field)));
            }
            return NestedText.object(members);
        }

        private String value(int field) {
            List<String> own = values.get(field);
            if (type.getType(field).isRepetition(Type.Repetition.REPEATED)) {
                return NestedText.array(own);
            }
            return own.isEmpty() ? NestedText.NULL : own.get(0);
        }
    }
}
