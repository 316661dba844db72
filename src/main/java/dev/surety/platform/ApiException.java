package dev.surety.platform;

import dev.surety.table.Findings;
import java.util.List;
import org.springframework.http.HttpStatus;

/** A refusal that the caller sees as a problem. */
public final class ApiException extends RuntimeException {

    private static final long serialVersionUID = 1;

    private final transient ProblemBody problem;

    public ApiException(ProblemBody problem) {
        super(problem.detail());
        this.problem = problem;
    }

    public static ApiException of(HttpStatus status, String detail) {
        return new ApiException(ProblemBody.of(status, detail));
    }

    public static ApiException at(HttpStatus status, String field, String detail) {
        return new ApiException(ProblemBody.of(status, List.of(ProblemBody.Item.at(field, detail))));
    }

    public static ApiException notFound(String kind, String id) {
        return of(HttpStatus.NOT_FOUND, "There is no " + kind + " with the id " + Findings.quote(id) + ".");
    }

    public ProblemBody problem() {
        return problem;
    }
}
