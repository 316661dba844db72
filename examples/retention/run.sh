#!/bin/sh
# From two files to a verdict, with curl alone. The argument is the service's address.
set -eu
service="${1:-http://127.0.0.1:8080}"
api="$service/api/v1"
cd "$(dirname "$0")"

call() { curl --silent --show-error --fail-with-body "$@"; }
field() { sed -n "s/.*\"$1\":\"\([^\"]*\)\".*/\1/p"; }

dataset=$(call --data-binary @log.csv "$api/datasets?name=retention&episode=customer&step=month" | field id)
baseline=$(call --data-binary @baseline.csv "$api/policies?name=today" | field id)
job=$(call "$api/certifications" --header 'Content-Type: application/json' --data "{
  \"datasetId\": \"$dataset\",
  \"baselinePolicyId\": \"$baseline\",
  \"discount\": 0.9,
  \"rewardRange\": {\"min\": 0, \"max\": 1}
}" | field id)

result=$(call "$api/certifications/$job?wait=60")
printf '%s\n\n%s: %s\n\n' "$result" "$(echo "$result" | field verdict)" "$(echo "$result" | field reason)"
call "$api/policies/$(echo "$result" | field policyId)/content"
printf '\nThe certificate: %s/certifications/%s\n' "$service" "$job"
