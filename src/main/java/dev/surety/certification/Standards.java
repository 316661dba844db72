package dev.surety.certification;

/** The approvers' questions, as a submission needs them. */
public interface Standards {
    /** Fills in the question of the standard that the request names, and refuses a request or data that would weaken it. */
    CertificationRequest applied(CertificationRequest request);
}
