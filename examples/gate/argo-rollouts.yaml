# Holds a rollout until Surety allows the policy. Put a key with the scope "check" in the secret.
apiVersion: argoproj.io/v1alpha1
kind: AnalysisTemplate
metadata:
  name: surety
spec:
  args:
    - name: policy
    - name: baseline
    - name: key
      valueFrom:
        secretKeyRef:
          name: surety
          key: check-key
  metrics:
    - name: certified
      interval: 15s
      count: 40
      # Without this, using up the count while the answer is PENDING would pass.
      consecutiveSuccessLimit: 1
      failureLimit: -1
      successCondition: result == "ALLOW"
      failureCondition: result != "ALLOW"
      provider:
        web:
          url: http://surety:8080/api/v1/gate?policy={{args.policy}}&baseline={{args.baseline}}&maxAge=30d
          headers:
            - key: Authorization
              value: Bearer {{args.key}}
          jsonPath: "{$.decision}"
