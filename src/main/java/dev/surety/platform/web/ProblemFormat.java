package dev.surety.platform.web;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/** Tells of a problem in another form than JSON, for callers that read only their own. */
public interface ProblemFormat {
    /** Returns false, having sent nothing, if the request is not one of its own. */
    boolean send(ProblemBody problem, HttpServletRequest request, HttpServletResponse response) throws IOException;
}
