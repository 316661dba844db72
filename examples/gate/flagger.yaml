# The part of a Canary that waits for Surety. Whoever can read it can read the key, so give that the scope "check" only.
spec:
  analysis:
    webhooks:
      - name: surety
        type: confirm-rollout
        url: http://surety:8080/api/v1/gate/flagger
        metadata:
          apiKey: CHECK_KEY
          policy: POLICY_SHA256
          baseline: BASELINE_SHA256
          maxAge: 30d
