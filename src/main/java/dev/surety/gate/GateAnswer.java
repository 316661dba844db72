package dev.surety.gate;

import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;

@Schema(name = "GateAnswer", description = "Only ALLOW permits a deployment.")
record GateAnswer(
        Decision decision,
        String reason,
        @Nullable String certificationId,

        @Schema(description = "The risk spent on the certificate's data by now.") @Nullable
        Double riskSpent) {

    enum Decision {
        ALLOW,
        DENY,
        PENDING
    }

    static GateAnswer deny(String reason) {
        return new GateAnswer(Decision.DENY, reason, null, null);
    }

    /** Argo Rollouts reads the body, and passes one that is not JSON. Flagger, which posts, reads only the status. */
    HttpStatus statusFor(HttpServletRequest request) {
        return request.getMethod().equals("POST") && decision != Decision.ALLOW ? HttpStatus.FORBIDDEN : HttpStatus.OK;
    }
}
