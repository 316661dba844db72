package dev.surety.platform;

import org.springframework.boot.webmvc.error.ErrorController;

/** Errors that arise outside any route are problems too. */
@Hidden
@RestController
class ContainerErrors implements ErrorController {

    @RequestMapping("/error")
    ResponseEntity<ProblemBody> error(HttpServletRequest request) {
        HttpStatus status = request.getAttribute(RequestDispatcher.ERROR_STATUS_CODE) instanceof Integer code
                ? requireNonNullElse(HttpStatus.resolve(code), HttpStatus.INTERNAL_SERVER_ERROR)
                : HttpStatus.NOT_FOUND;
        ApiException refusal = request.getAttribute(RequestDispatcher.ERROR_EXCEPTION) instanceof IOException
                ? ApiException.of(HttpStatus.BAD_REQUEST, "The request was cut off before its end, and nothing was stored. Send it again.")
                : ApiException.of(status, status.getReasonPhrase() + ".");
        return ResponseEntity.status(refusal.problem().status()).contentType(MediaType.APPLICATION_PROBLEM_JSON).body(refusal.problem());
    }
}
