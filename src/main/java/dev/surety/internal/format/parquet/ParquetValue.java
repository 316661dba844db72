package dev.surety.internal.format.parquet;

import dev.surety.internal.format.row.TypedValues;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.Float16LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;

/** Spells one Parquet column's values, so that a label does not depend on the column's type. */
final class ParquetValue extends PrimitiveConverter {

    private static final int JULIAN_EPOCH = 2_440_588;

    private final PrimitiveType type;
    private final Sink sink;
    private final boolean plainInteger;

    ParquetValue(PrimitiveType type, Sink sink) {
        this.type = type;
        this.sink = sink;
        this.plainInteger = type.getLogicalTypeAnnotation() == null
                || type.getLogicalTypeAnnotation() instanceof IntLogicalTypeAnnotation;
    }

    interface Sink {
        /**
         * Receives one value as text.
         *
         * @param isText whether JSON would put the value in quotes
         */
        void accept(String value, boolean isText);
    }

    @Override
    public void addBoolean(boolean value) {
        sink.accept(Boolean.toString(value), false);
    }

    @Override
    public void addInt(int value) {
        if (type.getLogicalTypeAnnotation() instanceof DecimalLogicalTypeAnnotation decimal) {
            addDecimal(BigDecimal.valueOf(value, decimal.getScale()));
        } else {
            sink.accept(type.stringifier().stringify(value), !plainInteger);
        }
    }

    @Override
    public void addLong(long value) {
        if (type.getLogicalTypeAnnotation() instanceof DecimalLogicalTypeAnnotation decimal) {
            addDecimal(BigDecimal.valueOf(value, decimal.getScale()));
        } else {
            sink.accept(type.stringifier().stringify(value), !plainInteger);
        }
    }

    @Override
    public void addFloat(float value) {
        sink.accept(TypedValues.of(value), false);
    }

    @Override
    public void addDouble(double value) {
        sink.accept(TypedValues.of(value), false);
    }

    @Override
    public void addBinary(Binary value) {
        if (type.getLogicalTypeAnnotation() instanceof DecimalLogicalTypeAnnotation decimal) {
            addDecimal(new BigDecimal(new BigInteger(value.getBytes()), decimal.getScale()));
        } else if (type.getLogicalTypeAnnotation() instanceof Float16LogicalTypeAnnotation) {
            addFloat(Float.parseFloat(type.stringifier().stringify(value)));
        } else if (type.getPrimitiveTypeName() == PrimitiveTypeName.INT96) {
            // Spark's timestamps: the nanoseconds of the day, then the Julian day.
            ByteBuffer bytes = ByteBuffer.wrap(value.getBytes()).order(ByteOrder.LITTLE_ENDIAN);
            long day = (long) bytes.getInt(8) - JULIAN_EPOCH;
            sink.accept(Instant.ofEpochSecond(day * 86_400, bytes.getLong(0)).toString(), true);
        } else if (type.getLogicalTypeAnnotation() == null && type.getPrimitiveTypeName() == PrimitiveTypeName.BINARY) {
            sink.accept(TypedValues.of(value.getBytes()), true);
        } else {
            sink.accept(type.stringifier().stringify(value), true);
        }
    }

    private void addDecimal(BigDecimal value) {
        sink.accept(TypedValues.of(value), false);
    }
}
