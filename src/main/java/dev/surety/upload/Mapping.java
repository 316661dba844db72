package dev.surety.upload;

import java.util.HashMap;
import java.util.Map;

/** A record of request parameters, whose text components name the headers of columns. */
public interface Mapping {

    /** The headers given, by parameter. */
    default Map<String, String> headers() {
        Map<String, String> headers = new HashMap<>();
        org.springframework.beans.BeanWrapper fields = new org.springframework.beans.BeanWrapperImpl(this);
        for (java.lang.reflect.RecordComponent component : getClass().getRecordComponents()) {
            if (fields.getPropertyValue(component.getName()) instanceof String header) {
                headers.put(component.getName(), header);
            }
        }
        return headers;
    }
}
