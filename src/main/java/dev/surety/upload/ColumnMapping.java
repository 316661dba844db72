package dev.surety.upload;

import dev.surety.table.Derivations;
import dev.surety.table.Hints;
import java.lang.reflect.RecordComponent;
import java.util.HashMap;
import java.util.Map;
import org.springframework.beans.BeanWrapper;
import org.springframework.beans.BeanWrapperImpl;

/** A record of request parameters, whose text components name the headers of columns. */
public interface ColumnMapping {

    /** Returns the columns to add, and the rows to keep. */
    default Derivations derivations() {
        return Derivations.NONE;
    }

    /** Adds what only this kind of upload can say about its file. */
    default Hints completing(Hints hints) {
        return hints;
    }

    /** Returns the headers given, by parameter. */
    default Map<String, String> headers() {
        Map<String, String> headers = new HashMap<>();
        BeanWrapper fields = new BeanWrapperImpl(this);
        for (RecordComponent component : getClass().getRecordComponents()) {
            if (fields.getPropertyValue(component.getName()) instanceof String header) {
                headers.put(component.getName(), header);
            }
        }
        return headers;
    }
}
