openapi: 3.0.1
info:
  title: Surety
  description: "Upload a log and the policy that runs today, ask for a certification,\
    \ and get a policy, a verdict and a loss bound."
  version: "1"
servers:
- url: /
security:
- key: []
tags:
- name: access
  description: "Keys, the audit trail and backups."
- name: certifications
  description: Jobs that propose and check a policy.
- name: comparisons
  description: "Every arm of a test against its control, at one risk in all."
- name: datasets
  description: Logs of decisions.
- name: evidence
  description: "Signed certificates, and what is needed to check them again."
- name: forecasts
  description: "Learn how many episodes a rollout needs, before it starts."
- name: gate
  description: For deployment pipelines.
- name: models
  description: Decision processes with a declared error.
- name: policies
  description: "Baselines, candidates and certified policies."
- name: standards
  description: The questions that approvers want answered.
- name: trials
  description: "Add each day's log until the answer is clear, and keep watching afterwards."
paths:
  /api/v1/audit:
    get:
      tags:
      - access
      summary: "List who uploaded, certified, revoked and was allowed what"
      operationId: listAuditEvents
      parameters:
      - name: cursor
        in: query
        description: The nextCursor of the page before.
        required: false
        schema:
          type: string
      - name: limit
        in: query
        description: "The most items to return: 50 by default. Large ones make a page\
          \ end early."
        required: false
        schema:
          maximum: 500
          minimum: 1
          type: integer
          format: int32
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ListingAuditEvent"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/backup:
    get:
      tags:
      - access
      summary: Download a consistent copy of everything
      description: "For the operator. It holds the signing key, unless that is kept\
        \ in a file."
      operationId: getBackup
      responses:
        "200":
          description: An archive.
          content:
            application/zip:
              schema:
                type: string
                format: binary
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/certifications:
    get:
      tags:
      - certifications
      summary: List certifications
      operationId: listCertifications
      parameters:
      - name: status
        in: query
        description: Only jobs in this state.
        required: false
        schema:
          $ref: "#/components/schemas/Status"
      - name: verdict
        in: query
        description: Only certificates with this verdict.
        required: false
        schema:
          $ref: "#/components/schemas/Verdict"
      - name: inputId
        in: query
        description: Only jobs on this dataset or model.
        required: false
        schema:
          type: string
      - name: policy
        in: query
        description: Only certificates whose candidate or baseline has this SHA-256.
        required: false
        schema:
          pattern: "^((sha256:)?[0-9a-fA-F]{64})?$"
          type: string
      - name: name
        in: query
        description: Only jobs with exactly this name.
        required: false
        schema:
          pattern: "^[^\\x00-\\x1F\\x7F]*$"
          type: string
      - name: cursor
        in: query
        description: The nextCursor of the page before.
        required: false
        schema:
          type: string
      - name: limit
        in: query
        description: "The most items to return: 50 by default. Large ones make a page\
          \ end early."
        required: false
        schema:
          maximum: 500
          minimum: 1
          type: integer
          format: int32
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ListingCertification"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      x-group-parameters: true
    post:
      tags:
      - certifications
      summary: Ask for a certification
      description: Whatever can be found wrong before solving is refused here. A full
        queue answers 429 with Retry-After.
      operationId: certify
      parameters:
      - name: Idempotency-Key
        in: header
        description: A retry with the same key and request gives the first job.
        schema:
          type: string
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/CertificationRequest"
        required: true
      responses:
        "202":
          description: Accepted
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Certification"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/certifications/{id}:
    get:
      tags:
      - certifications
      summary: "Get a certification, or wait for its end"
      operationId: getCertification
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: wait
        in: query
        description: Wait up to this many seconds for the job to end. More than 600
          counts as 600.
        required: false
        schema:
          type: integer
          format: int32
          default: 0
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Certification"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/certifications/{id}/attestation:
    get:
      tags:
      - evidence
      summary: Get the signed certificate
      operationId: getAttestation
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Attestation"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/certifications/{id}/cancel:
    post:
      tags:
      - certifications
      summary: Stop a job
      description: Answers 409 if it has already succeeded or failed.
      operationId: cancelCertification
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Certification"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/certifications/{id}/evidence:
    get:
      tags:
      - evidence
      summary: Download the archive that `verify` checks
      operationId: getEvidence
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        "200":
          description: An archive.
          content:
            application/zip:
              schema:
                type: string
                format: binary
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/certifications/{id}/lift:
    post:
      tags:
      - certifications
      summary: Lift the block that a revocation put on a policy
      description: Needs the scope admin. The certificate stays revoked.
      operationId: liftBlock
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Certification"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/certifications/{id}/revoke:
    post:
      tags:
      - certifications
      summary: Withdraw a certificate
      description: The gate stops counting it at once. This cannot be undone.
      operationId: revokeCertification
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/RevokeRequest"
        required: true
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Certification"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/comparisons:
    get:
      tags:
      - comparisons
      summary: List comparisons
      operationId: listComparisons
      parameters:
      - name: name
        in: query
        description: Only those with exactly this name.
        required: false
        schema:
          pattern: "^[^\\x00-\\x1F\\x7F]*$"
          type: string
      - name: cursor
        in: query
        description: The nextCursor of the page before.
        required: false
        schema:
          type: string
      - name: limit
        in: query
        description: "The most items to return: 50 by default. Large ones make a page\
          \ end early."
        required: false
        schema:
          maximum: 500
          minimum: 1
          type: integer
          format: int32
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ListingComparison"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    post:
      tags:
      - comparisons
      summary: Ask for a comparison
      description: "A certification request with candidatePolicyIds, or with none\
        \ for each of the log's other actions. Each candidate takes one place in the\
        \ queue."
      operationId: compare
      parameters:
      - name: Idempotency-Key
        in: header
        description: A retry with the same key and request gives the first comparison.
        schema:
          type: string
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/CertificationRequest"
        required: true
      responses:
        "202":
          description: Accepted
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Comparison"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/comparisons/{id}:
    get:
      tags:
      - comparisons
      summary: "Get a comparison, or wait for its end"
      operationId: getComparison
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: wait
        in: query
        description: Wait up to this many seconds for all its jobs to end. More than
          600 counts as 600.
        required: false
        schema:
          type: integer
          format: int32
          default: 0
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Comparison"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/comparisons/{id}/cancel:
    post:
      tags:
      - comparisons
      summary: Stop a comparison's jobs
      description: The certificates that it has issued stand. Answers 409 if no job
        was left to stop.
      operationId: cancelComparison
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Comparison"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/datasets:
    get:
      tags:
      - datasets
      summary: List datasets
      operationId: listDatasets
      parameters:
      - name: cursor
        in: query
        description: The nextCursor of the page before.
        required: false
        schema:
          type: string
      - name: limit
        in: query
        description: "The most items to return: 50 by default. Large ones make a page\
          \ end early."
        required: false
        schema:
          maximum: 500
          minimum: 1
          type: integer
          format: int32
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ListingDataset"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    post:
      tags:
      - datasets
      summary: Upload a log
      description: "Columns: action and reward, and optionally state, episode, step,\
        \ time, next_state, terminal, truncated, propensity and count."
      operationId: uploadDataset
      parameters:
      - name: name
        in: query
        description: A name for people to recognise it by.
        required: false
        schema:
          maxLength: 200
          minLength: 0
          pattern: "^[^\\x00-\\x1F\\x7F]*$"
          type: string
        example: march-export
      - name: dryRun
        in: query
        description: "Store nothing, and show how the file is understood."
        required: false
        schema:
          type: boolean
      - name: encoding
        in: query
        description: "The text's encoding, where it has no byte-order mark."
        required: false
        schema:
          type: string
      - name: decimal
        in: query
        description: "The decimal mark, where numbers such as 1,234 leave it open."
        required: false
        schema:
          $ref: "#/components/schemas/DecimalMark"
      - name: dateOrder
        in: query
        description: How to read a date such as 01/02/2024.
        required: false
        schema:
          $ref: "#/components/schemas/DateOrder"
      - name: sheet
        in: query
        description: "The workbook's sheet: the first by default."
        required: false
        schema:
          type: string
      - name: episode
        in: query
        description: The column that names the episode.
        required: false
        schema:
          type: string
        example: customer
      - name: step
        in: query
        description: The column of numbers or dates that orders an episode's rows.
        required: false
        schema:
          type: string
        example: month
      - name: time
        in: query
        description: "The column of when each decision was made, by which changes\
          \ over time are noticed."
        required: false
        schema:
          type: string
      - name: state
        in: query
        description: "The state's column, or several separated by commas. Single decisions\
          \ need none."
        required: false
        schema:
          type: string
      - name: action
        in: query
        description: The action's column.
        required: false
        schema:
          type: string
      - name: reward
        in: query
        description: "The reward's column: numbers, or flags such as true and false."
        required: false
        schema:
          type: string
      - name: nextState
        in: query
        description: "The successor's column, or as many as the state has."
        required: false
        schema:
          type: string
      - name: terminal
        in: query
        description: The flag that the process ended for good.
        required: false
        schema:
          type: string
      - name: truncated
        in: query
        description: The flag that only the logging stopped.
        required: false
        schema:
          type: string
      - name: done
        in: query
        description: A flag that ends an episode without saying how.
        required: false
        schema:
          type: string
      - name: propensity
        in: query
        description: The column of the logger's probability of the action taken.
        required: false
        schema:
          type: string
      - name: count
        in: query
        description: The column of how many transitions a row stands for.
        required: false
        schema:
          type: string
      - name: episodeEnd
        in: query
        description: "What an episode's last row means, where the flags do not settle\
          \ it."
        required: false
        schema:
          $ref: "#/components/schemas/EpisodeEnd"
      - name: bins
        in: query
        description: "Cuts a numeric column of the state or the action into bins,\
          \ as in age:30,50."
        required: false
        schema:
          type: array
          items:
            type: string
      - name: unit
        in: query
        description: "The column of what was randomised, such as the user, in a log\
          \ of single decisions. A unit's rows become one decision."
        required: false
        schema:
          type: string
      - name: unitReward
        in: query
        description: How a unit's rewards are combined. SUM by default.
        required: false
        schema:
          $ref: "#/components/schemas/UnitReward"
      - name: features
        in: query
        description: "The columns that were known before the action, separated by\
          \ commas. Rules read them."
        required: false
        schema:
          type: string
      - name: metrics
        in: query
        description: "The columns of further outcomes, separated by commas."
        required: false
        schema:
          type: string
      - name: scores
        in: query
        description: "The columns that say what outside policies would have done,\
          \ separated by commas."
        required: false
        schema:
          type: string
      - name: compute
        in: query
        description: "Adds a column, as in profit:8*bought - 0.2. Repeat it for more."
        required: false
        schema:
          type: array
          items:
            type: string
      - name: where
        in: query
        description: "Keeps only the rows for which this holds, as in country = 'DE'."
        required: false
        schema:
          type: string
      - name: successes
        in: query
        description: "In a summary table, in place of the reward: the column of how\
          \ many of a row's counted decisions paid 1. The others paid 0."
        required: false
        schema:
          type: string
      - name: mixedUnits
        in: query
        description: "What becomes of a unit that saw two actions: it keeps its first,\
          \ or is left out. Either makes the guarantee CONDITIONAL. By default the\
          \ file is refused."
        required: false
        schema:
          $ref: "#/components/schemas/MixedUnits"
      - name: outcomeWindow
        in: query
        description: "How long an outcome takes to arrive, as in 14d. Episodes that\
          \ began too late for theirs to be in are left out, and a unit counts only\
          \ its rows within this time of its start."
        required: false
        schema:
          type: string
      - name: observedUntil
        in: query
        description: "Until when outcomes were logged, for outcomeWindow. The log's\
          \ last time by default."
        required: false
        schema:
          type: string
      - name: header
        in: query
        description: "The names of the columns of a file that has no header, separated\
          \ by commas."
        required: false
        schema:
          type: string
      - name: na
        in: query
        description: "What NA means in a column of labels. By default it is a label,\
          \ unless the column has no other value. Among numbers, flags and dates it\
          \ is always null."
        required: false
        schema:
          $ref: "#/components/schemas/NaMeaning"
      - name: arm
        in: query
        description: "For a rollout: the column that says which policy each episode\
          \ followed, candidate or baseline."
        required: false
        schema:
          type: string
      - name: armLabels
        in: query
        description: "The arm's two labels, if they are others, with the candidate's\
          \ first."
        required: false
        schema:
          type: string
        example: "new,old"
      - name: armShare
        in: query
        description: "The column of each episode's chance of getting the candidate,\
          \ where that was raised for later episodes."
        required: false
        schema:
          type: string
      - name: query
        in: query
        description: "The SQL that gave these rows. It is kept as the uploader's word,\
          \ and never run. A result has no order, so episodes then need their own\
          \ column, and a step or a time."
        required: false
        schema:
          type: string
      - name: countedUnit
        in: query
        description: "For counts of units: the column, which the file no longer has,\
          \ whose rows were made one decision each before they were counted. It is\
          \ the uploader's word."
        required: false
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A retry with the same key and content gives the first upload.
        schema:
          type: string
      requestBody:
        description: "The file, as one part or as the whole body."
        content:
          multipart/form-data:
            schema:
              required:
              - file
              type: object
              properties:
                file:
                  type: string
                  description: "CSV, TSV, JSON, Parquet, xlsx, or a log of Vowpal\
                    \ Wabbit or RLlib, plain or compressed."
                  format: binary
          application/octet-stream:
            schema:
              type: string
              format: binary
        required: true
      responses:
        "200":
          description: "A dry run: nothing was stored, and there is no id."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Dataset"
        "201":
          description: Stored.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Dataset"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      x-group-parameters: true
  /api/v1/datasets/{id}:
    get:
      tags:
      - datasets
      summary: Get a dataset's summary
      operationId: getDataset
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Dataset"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    delete:
      tags:
      - datasets
      summary: Delete a dataset
      description: Answers 409 while a certification uses it.
      operationId: deleteDataset
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        "204":
          description: No Content
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/datasets/{id}/content:
    get:
      tags:
      - datasets
      summary: Download a dataset's canonical CSV
      description: Its sha256 is the digest of exactly these bytes.
      operationId: getDatasetContent
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        "200":
          description: The table.
          content:
            text/csv:
              schema:
                type: string
                format: binary
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/datasets/{id}/download:
    get:
      tags:
      - datasets
      summary: "Download a dataset as CSV, JSON or xlsx"
      description: "In this CSV, a label that a spreadsheet would run as a formula\
        \ has an apostrophe in front. Rules also download as a SQL CASE."
      operationId: downloadDataset
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: format
        in: query
        required: false
        schema:
          type: string
          default: csv
          enum:
          - csv
          - json
          - xlsx
          - sql
      responses:
        "200":
          description: The table.
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/datasets/{id}/erase:
    post:
      tags:
      - datasets
      summary: Remove a log's rows for good
      description: "Needs the scope admin. Its certificates stay, and their evidence\
        \ answers 410. Answers 409 while a job or a trial needs the rows."
      operationId: eraseDataset
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/EraseRequest"
        required: true
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Dataset"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/datasets/{id}/model:
    get:
      tags:
      - datasets
      summary: Download the estimated model
      description: "Observed frequencies, mean rewards and each row's L1 error at\
        \ 95% confidence. The state (end) stands for ending, and (other) for states\
        \ in which the log never acts. As a model, both would be terminal."
      operationId: getEstimatedModel
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        "200":
          description: A model.
          content:
            text/csv:
              schema:
                type: string
                format: binary
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/datasets/{id}/model/download:
    get:
      tags:
      - datasets
      summary: Download the estimated model for a spreadsheet
      description: "In this CSV, a label that a spreadsheet would run as a formula\
        \ has an apostrophe in front."
      operationId: downloadEstimatedModel
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: format
        in: query
        required: false
        schema:
          type: string
          default: csv
          enum:
          - csv
          - json
          - xlsx
      responses:
        "200":
          description: The table.
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/datasets/{id}/policy:
    get:
      tags:
      - datasets
      summary: Download the logged action frequencies
      description: For teams without a baseline table. As a baseline it makes the
        guarantee CONDITIONAL.
      operationId: getLoggedPolicy
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        "200":
          description: A policy.
          content:
            text/csv:
              schema:
                type: string
                format: binary
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/datasets/{id}/policy/download:
    get:
      tags:
      - datasets
      summary: Download the logged action frequencies for a spreadsheet
      description: "In this CSV, a label that a spreadsheet would run as a formula\
        \ has an apostrophe in front."
      operationId: downloadLoggedPolicy
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: format
        in: query
        required: false
        schema:
          type: string
          default: csv
          enum:
          - csv
          - json
          - xlsx
      responses:
        "200":
          description: The table.
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/forecasts:
    post:
      tags:
      - forecasts
      summary: Forecast a rollout's size
      description: "It answers at once, and stores nothing. The scope read is enough."
      operationId: forecast
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/ForecastRequest"
        required: true
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Forecast"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/gate:
    get:
      tags:
      - gate
      summary: Ask whether a policy may be deployed
      description: "Whatever the decision, a caller with access gets 200."
      operationId: askGate
      parameters:
      - name: policy
        in: query
        description: "The SHA-256 of the policy to deploy. With artifact, leave it\
          \ empty or out."
        required: true
        schema:
          type: string
      - name: baseline
        in: query
        description: "The SHA-256 of the policy that runs now. With baselineArtifact,\
          \ leave it empty or out."
        required: true
        schema:
          type: string
      - name: minConfidence
        in: query
        description: 0.95 by default.
        required: false
        schema:
          type: number
          format: double
      - name: minImprovement
        in: query
        description: The least proven gain. 0 by default.
        required: false
        schema:
          type: number
          format: double
      - name: guarantees
        in: query
        description: "The guarantees that will do, separated by commas. FINITE_SAMPLE\
          \ by default."
        required: false
        schema:
          type: string
      - name: maxAge
        in: query
        description: "The certificate's greatest age, as in 30d, P30D or a number\
          \ of seconds."
        required: false
        schema:
          type: string
      - name: maxRiskSpent
        in: query
        description: The most risk that may have been spent on its data by now.
        required: false
        schema:
          type: number
          format: double
      - name: artifact
        in: query
        description: The SHA-256 of the file of an external policy to deploy.
        required: false
        schema:
          type: string
      - name: baselineArtifact
        in: query
        description: The SHA-256 of the file of the external policy that runs now.
        required: false
        schema:
          type: string
      - name: standard
        in: query
        description: "A standard's name. Only a certificate that meets its newest\
          \ version allows, and it replaces the other terms' defaults."
        required: false
        schema:
          type: string
      - name: maxDataAge
        in: query
        description: "The greatest age of the log's last decision, written as maxAge\
          \ is."
        required: false
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/GateAnswer"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      x-group-parameters: true
  /api/v1/gate/flagger:
    post:
      tags:
      - gate
      summary: The gate as a Flagger webhook
      description: "200 for ALLOW, and 403 for everything else."
      operationId: askGateAsFlagger
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/FlaggerRequest"
        required: true
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/GateAnswer"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/keys:
    get:
      tags:
      - access
      summary: "List the team's keys, without their secrets"
      operationId: listKeys
      parameters:
      - name: cursor
        in: query
        description: The nextCursor of the page before.
        required: false
        schema:
          type: string
      - name: limit
        in: query
        description: "The most items to return: 50 by default. Large ones make a page\
          \ end early."
        required: false
        schema:
          maximum: 500
          minimum: 1
          type: integer
          format: int32
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ListingApiKey"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    post:
      tags:
      - access
      summary: Make an API key
      description: "Once any key exists, every request needs one."
      operationId: createKey
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/KeyRequest"
        required: true
      responses:
        "201":
          description: Created
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ApiKey"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/keys/{id}/revoke:
    post:
      tags:
      - access
      summary: "Revoke a key, at once and on every node"
      operationId: revokeKey
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ApiKey"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/models:
    get:
      tags:
      - models
      summary: List models
      operationId: listModels
      parameters:
      - name: cursor
        in: query
        description: The nextCursor of the page before.
        required: false
        schema:
          type: string
      - name: limit
        in: query
        description: "The most items to return: 50 by default. Large ones make a page\
          \ end early."
        required: false
        schema:
          maximum: 500
          minimum: 1
          type: integer
          format: int32
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ListingModel"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    post:
      tags:
      - models
      summary: Upload a model
      description: "Columns: state, action, next_state, probability, reward and optionally\
        \ error. CRAAM's names work too."
      operationId: uploadModel
      parameters:
      - name: name
        in: query
        description: A name for people to recognise it by.
        required: false
        schema:
          maxLength: 200
          minLength: 0
          pattern: "^[^\\x00-\\x1F\\x7F]*$"
          type: string
        example: march-export
      - name: dryRun
        in: query
        description: "Store nothing, and show how the file is understood."
        required: false
        schema:
          type: boolean
      - name: encoding
        in: query
        description: "The text's encoding, where it has no byte-order mark."
        required: false
        schema:
          type: string
      - name: decimal
        in: query
        description: "The decimal mark, where numbers such as 1,234 leave it open."
        required: false
        schema:
          $ref: "#/components/schemas/DecimalMark"
      - name: dateOrder
        in: query
        description: How to read a date such as 01/02/2024.
        required: false
        schema:
          $ref: "#/components/schemas/DateOrder"
      - name: sheet
        in: query
        description: "The workbook's sheet: the first by default."
        required: false
        schema:
          type: string
      - name: state
        in: query
        description: "The state's column, or several separated by commas."
        required: false
        schema:
          type: string
      - name: action
        in: query
        description: The action's column.
        required: false
        schema:
          type: string
      - name: nextState
        in: query
        description: "The successor's column, or as many as the state has."
        required: false
        schema:
          type: string
      - name: probability
        in: query
        description: The probability's column.
        required: false
        schema:
          type: string
      - name: reward
        in: query
        description: The reward's column.
        required: false
        schema:
          type: string
      - name: error
        in: query
        description: The column of each state and action's L1 error.
        required: false
        schema:
          type: string
      - name: rewards
        in: query
        description: "Whether a reward belongs to the state and action, or to the\
          \ move. It is guessed if it is left out."
        required: false
        schema:
          $ref: "#/components/schemas/RewardPlacement"
      - name: Idempotency-Key
        in: header
        description: A retry with the same key and content gives the first upload.
        schema:
          type: string
      requestBody:
        description: "The file, as one part or as the whole body."
        content:
          multipart/form-data:
            schema:
              required:
              - file
              type: object
              properties:
                file:
                  type: string
                  description: "CSV, TSV, JSON, Parquet, xlsx, or a log of Vowpal\
                    \ Wabbit or RLlib, plain or compressed."
                  format: binary
          application/octet-stream:
            schema:
              type: string
              format: binary
        required: true
      responses:
        "200":
          description: "A dry run: nothing was stored, and there is no id."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Model"
        "201":
          description: Stored.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Model"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      x-group-parameters: true
  /api/v1/models/{id}:
    get:
      tags:
      - models
      summary: Get a model's summary
      operationId: getModel
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Model"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    delete:
      tags:
      - models
      summary: Delete a model
      description: Answers 409 while a certification uses it.
      operationId: deleteModel
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        "204":
          description: No Content
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/models/{id}/content:
    get:
      tags:
      - models
      summary: Download a model's canonical CSV
      description: Its sha256 is the digest of exactly these bytes.
      operationId: getModelContent
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        "200":
          description: The table.
          content:
            text/csv:
              schema:
                type: string
                format: binary
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/models/{id}/download:
    get:
      tags:
      - models
      summary: "Download a model as CSV, JSON or xlsx"
      description: "In this CSV, a label that a spreadsheet would run as a formula\
        \ has an apostrophe in front. Rules also download as a SQL CASE."
      operationId: downloadModel
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: format
        in: query
        required: false
        schema:
          type: string
          default: csv
          enum:
          - csv
          - json
          - xlsx
          - sql
      responses:
        "200":
          description: The table.
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/policies:
    get:
      tags:
      - policies
      summary: List policies
      operationId: listPolicies
      parameters:
      - name: cursor
        in: query
        description: The nextCursor of the page before.
        required: false
        schema:
          type: string
      - name: limit
        in: query
        description: "The most items to return: 50 by default. Large ones make a page\
          \ end early."
        required: false
        schema:
          maximum: 500
          minimum: 1
          type: integer
          format: int32
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ListingPolicy"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    post:
      tags:
      - policies
      summary: Upload a policy
      description: "Columns: action, optionally probability, and state for a table\
        \ or when for rules. With neither, it is one rule for everyone."
      operationId: uploadPolicy
      parameters:
      - name: name
        in: query
        description: A name for people to recognise it by.
        required: false
        schema:
          maxLength: 200
          minLength: 0
          pattern: "^[^\\x00-\\x1F\\x7F]*$"
          type: string
        example: march-export
      - name: dryRun
        in: query
        description: "Store nothing, and show how the file is understood."
        required: false
        schema:
          type: boolean
      - name: encoding
        in: query
        description: "The text's encoding, where it has no byte-order mark."
        required: false
        schema:
          type: string
      - name: decimal
        in: query
        description: "The decimal mark, where numbers such as 1,234 leave it open."
        required: false
        schema:
          $ref: "#/components/schemas/DecimalMark"
      - name: dateOrder
        in: query
        description: How to read a date such as 01/02/2024.
        required: false
        schema:
          $ref: "#/components/schemas/DateOrder"
      - name: sheet
        in: query
        description: "The workbook's sheet: the first by default."
        required: false
        schema:
          type: string
      - name: state
        in: query
        description: "The state's column, or several separated by commas."
        required: false
        schema:
          type: string
      - name: action
        in: query
        description: The action's column.
        required: false
        schema:
          type: string
      - name: probability
        in: query
        description: "The probability's column. Without one, each state has one action."
        required: false
        schema:
          type: string
      - name: bins
        in: query
        description: "Cuts a numeric column of the state into bins, as in age:30,50."
        required: false
        schema:
          type: array
          items:
            type: string
      - name: when
        in: query
        description: The column of the rules' conditions.
        required: false
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A retry with the same key and content gives the first upload.
        schema:
          type: string
      requestBody:
        description: "The file, as one part or as the whole body."
        content:
          multipart/form-data:
            schema:
              required:
              - file
              type: object
              properties:
                file:
                  type: string
                  description: "CSV, TSV, JSON, Parquet, xlsx, or a log of Vowpal\
                    \ Wabbit or RLlib, plain or compressed."
                  format: binary
          application/octet-stream:
            schema:
              type: string
              format: binary
        required: true
      responses:
        "200":
          description: "A dry run: nothing was stored, and there is no id."
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Policy"
        "201":
          description: Stored.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Policy"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      x-group-parameters: true
  /api/v1/policies/external:
    post:
      tags:
      - policies
      summary: Declare a model that Surety cannot run
      operationId: declareExternalPolicy
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/ExternalPolicyRequest"
        required: true
      responses:
        "201":
          description: Created
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Policy"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/policies/{id}:
    get:
      tags:
      - policies
      summary: Get a policy's summary
      operationId: getPolicy
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Policy"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    delete:
      tags:
      - policies
      summary: Delete a policy
      description: Answers 409 while a certification uses it.
      operationId: deletePolicy
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        "204":
          description: No Content
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/policies/{id}/content:
    get:
      tags:
      - policies
      summary: Download a policy's canonical CSV
      description: Its sha256 is the digest of exactly these bytes.
      operationId: getPolicyContent
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        "200":
          description: The table.
          content:
            text/csv:
              schema:
                type: string
                format: binary
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/policies/{id}/download:
    get:
      tags:
      - policies
      summary: "Download a policy as CSV, JSON or xlsx"
      description: "In this CSV, a label that a spreadsheet would run as a formula\
        \ has an apostrophe in front. Rules also download as a SQL CASE."
      operationId: downloadPolicy
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: format
        in: query
        required: false
        schema:
          type: string
          default: csv
          enum:
          - csv
          - json
          - xlsx
          - sql
      responses:
        "200":
          description: The table.
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/policies/{id}/export:
    get:
      tags:
      - policies
      summary: Export a policy in the form in which it runs
      description: "It yields each decision's action and propensity, and can assign\
        \ a rollout or explore. What cannot be exported faithfully is refused."
      operationId: exportPolicy
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: format
        in: query
        description: "A SELECT, a flag definition for flagd, or the policy that the\
          \ export follows, as a file for loggingPolicyId."
        required: false
        schema:
          type: string
          default: sql
          enum:
          - sql
          - flagd
          - rules
      - name: dialect
        in: query
        description: The database that runs the SQL.
        required: false
        schema:
          type: string
          default: postgresql
          enum:
          - postgresql
          - duckdb
          - trino
      - name: table
        in: query
        description: "The table that the SQL reads, after its schema if any."
        required: false
        schema:
          type: string
          default: decisions
      - name: baselinePolicyId
        in: query
        description: "The policy that decides where this one leaves it to the baseline,\
          \ and in a rollout's other arm."
        required: false
        schema:
          type: string
      - name: datasetId
        in: query
        description: "Supplies the names, bins and computed columns, so that the export\
          \ reads the team's raw columns."
        required: false
        schema:
          type: string
      - name: unit
        in: query
        description: "The column that names the episode or the unit, or several separated\
          \ by commas. The dataset's by default."
        required: false
        schema:
          type: string
      - name: step
        in: query
        description: The column that orders a unit's rows. The dataset's by default.
        required: false
        schema:
          type: string
      - name: rolloutShare
        in: query
        description: The share of the units that follows the policy. The others follow
          the baseline.
        required: false
        schema:
          type: number
          format: double
      - name: salt
        in: query
        description: Goes into every random choice. By default it is made from the
          two policies' digests.
        required: false
        schema:
          type: string
      - name: explore
        in: query
        description: "The chance of taking one of the actions evenly, in place of\
          \ the policy's."
        required: false
        schema:
          type: number
          format: double
      - name: actions
        in: query
        description: "The actions to explore, separated by commas or repeated."
        required: false
        schema:
          type: array
          items:
            type: string
      responses:
        "200":
          description: "The export, which begins with the digests that it was made\
            \ from."
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      x-group-parameters: true
  /api/v1/signing-keys:
    get:
      tags:
      - evidence
      summary: "List the public keys, the active one first"
      description: This needs no API key.
      operationId: listSigningKeys
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ListingSigningKey"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/signing-keys/rotate:
    post:
      tags:
      - evidence
      summary: "Retire the signing key, and make a new one"
      description: For the operator.
      operationId: rotateSigningKey
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/SigningKey"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/standards:
    get:
      tags:
      - standards
      summary: List the newest version of each standard
      operationId: listStandards
      parameters:
      - name: cursor
        in: query
        description: The nextCursor of the page before.
        required: false
        schema:
          type: string
      - name: limit
        in: query
        description: "The most items to return: 50 by default. Large ones make a page\
          \ end early."
        required: false
        schema:
          maximum: 500
          minimum: 1
          type: integer
          format: int32
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ListingStandard"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    post:
      tags:
      - standards
      summary: "Write a standard, or its next version"
      description: Needs the scope admin.
      operationId: setStandard
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/StandardRequest"
        required: true
      responses:
        "201":
          description: Created
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Standard"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/standards/{name}:
    get:
      tags:
      - standards
      summary: Get a standard's newest version
      operationId: getStandard
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Standard"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/standards/{name}/versions:
    get:
      tags:
      - standards
      summary: List a standard's versions
      operationId: listStandardVersions
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
      - name: cursor
        in: query
        description: The nextCursor of the page before.
        required: false
        schema:
          type: string
      - name: limit
        in: query
        description: "The most items to return: 50 by default. Large ones make a page\
          \ end early."
        required: false
        schema:
          maximum: 500
          minimum: 1
          type: integer
          format: int32
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ListingStandard"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/trials:
    get:
      tags:
      - trials
      summary: List trials
      operationId: listTrials
      parameters:
      - name: name
        in: query
        description: Only those with exactly this name.
        required: false
        schema:
          pattern: "^[^\\x00-\\x1F\\x7F]*$"
          type: string
      - name: cursor
        in: query
        description: The nextCursor of the page before.
        required: false
        schema:
          type: string
      - name: limit
        in: query
        description: "The most items to return: 50 by default. Large ones make a page\
          \ end early."
        required: false
        schema:
          maximum: 500
          minimum: 1
          type: integer
          format: int32
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ListingTrial"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    post:
      tags:
      - trials
      summary: Start a trial
      description: "A certification request without data, with a candidate and the\
        \ ranges. candidateSawData is false by default. If it is true, only rows dated\
        \ after the start are taken."
      operationId: startTrial
      parameters:
      - name: Idempotency-Key
        in: header
        description: A retry with the same key and request gives the first trial.
        schema:
          type: string
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/CertificationRequest"
        required: true
      responses:
        "201":
          description: Created
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Trial"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/trials/{id}:
    get:
      tags:
      - trials
      summary: "Get a trial, or wait for its batches"
      operationId: getTrial
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: wait
        in: query
        description: Wait up to this many seconds for the batches. More than 600 counts
          as 600.
        required: false
        schema:
          type: integer
          format: int32
          default: 0
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Trial"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/trials/{id}/batches:
    post:
      tags:
      - trials
      summary: Add a batch
      description: "Rows that the trial has had already, or that lie before its last,\
        \ are refused."
      operationId: addBatch
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: "A retry with the same key and dataset is not refused, and counts\
          \ once."
        schema:
          type: string
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/BatchRequest"
        required: true
      responses:
        "202":
          description: Accepted
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Trial"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/trials/{id}/close:
    post:
      tags:
      - trials
      summary: End a trial
      description: "Its certificate stands, and so does a proof of harm."
      operationId: closeTrial
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Trial"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/trials/{id}/lift:
    post:
      tags:
      - trials
      summary: Lift the block that a harmful trial put on its policy
      description: Needs the scope admin.
      operationId: liftTrialBlock
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Trial"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/v1/usage:
    get:
      tags:
      - access
      summary: "See what the team stores, its quota and its share of the memory"
      operationId: getUsage
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Usage"
        "4XX":
          description: "The request was refused, and nothing was stored."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "5XX":
          description: The service or its database failed.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
components:
  schemas:
    Advice:
      required:
      - estimatedGain
      - lacking
      - summary
      type: object
      properties:
        summary:
          type: string
          example: "A gain of about 0.12 is in sight. About 4 times the data, or 8,000\
            \ decisions, would probably prove it."
        estimatedGain:
          type: number
          format: double
        dataFactor:
          type: number
          description: "How many times the present data would probably do. Absent\
            \ if none would, and for a model."
          format: double
        transitionsNeeded:
          type: integer
          format: int64
        lacking:
          type: array
          description: Where the lack of data costs most.
          items:
            $ref: "#/components/schemas/DataGap"
        cappedRules:
          type: string
          description: "Where the candidate's rules may fire too often to be proved:\
            \ the same with a cap, as a file to upload. Nothing is certified of them."
        rollout:
          $ref: "#/components/schemas/RolloutAdvice"
      description: "What would help, on a REJECT. These are estimates."
    ApiKey:
      required:
      - createdAt
      - id
      - name
      - scopes
      - team
      type: object
      properties:
        id:
          type: string
        team:
          type: string
        name:
          type: string
        scopes:
          type: array
          items:
            $ref: "#/components/schemas/Scope"
        key:
          type: string
          description: "The secret. It is shown only once, when the key is made."
        createdAt:
          type: string
          format: date-time
        revokedAt:
          type: string
          format: date-time
      description: An API key.
    ArmFigures:
      required:
      - count
      - mean
      type: object
      properties:
        count:
          type: integer
          description: "Its decisions, or in a rollout its episodes."
          format: int64
        mean:
          type: number
          description: "The plain mean, in the metric's own sign. For a ratio, one\
            \ sum over the other."
          format: double
      description: "One arm as a spreadsheet shows it. No weight or feature enters\
        \ these figures, so they can differ from the estimates. They decide nothing."
    Assumption:
      required:
      - code
      - text
      type: object
      properties:
        code:
          type: string
          example: MARKOV
        text:
          type: string
      description: One thing that the guarantee rests on.
    Attestation:
      required:
      - payload
      - payloadType
      - signatures
      type: object
      properties:
        payloadType:
          type: string
          example: application/vnd.in-toto+json
        payload:
          type: string
        signatures:
          type: array
          items:
            $ref: "#/components/schemas/Signature"
      description: A DSSE envelope around an in-toto statement whose predicate is
        the certificate. A REJECT is signed too.
    AuditEvent:
      required:
      - action
      - actor
      - at
      - id
      - subject
      type: object
      properties:
        id:
          type: string
        actor:
          type: string
        action:
          type: string
          example: ALLOWED
        subject:
          type: string
          description: The id of what was acted on.
        at:
          type: string
          format: date-time
      description: One act.
    BatchRequest:
      required:
      - datasetId
      type: object
      properties:
        datasetId:
          type: string
      description: "The next rows of a trial, as a dataset that was read like its\
        \ others."
    Block:
      required:
      - at
      - by
      - reason
      type: object
      properties:
        reason:
          type: string
        by:
          type: string
        at:
          type: string
          format: date-time
      description: "Who blocked the policy, when and why."
    Certificate:
      required:
      - assumptions
      - baselineReturn
      - baselineSha256
      - candidatePolicyId
      - candidateReturn
      - candidateSha256
      - check
      - confidence
      - findings
      - guarantee
      - guardrails
      - improvement
      - inputSha256
      - lossBound
      - policyId
      - policySha256
      - reason
      - returnRange
      - rewardRange
      - riskSpent
      - solver
      - verdict
      - warnings
      type: object
      properties:
        verdict:
          $ref: "#/components/schemas/Verdict"
        reason:
          type: string
          example: "With 95% confidence, the new policy's return exceeds the baseline's\
            \ by at least 0.31."
        method:
          $ref: "#/components/schemas/Method"
        check:
          $ref: "#/components/schemas/Check"
        confidence:
          type: number
          format: double
          example: 0.95
        guarantee:
          $ref: "#/components/schemas/Guarantee"
        discount:
          type: number
          description: The request's. Absent on certificates of the first release.
          format: double
        horizon:
          type: integer
          description: "The request's: returns are those of an episode's first so\
            \ many steps."
          format: int32
        eachDecision:
          type: boolean
          description: "True if the figures are averages over decisions, each judged\
            \ by its own reward, and otherwise absent."
        per:
          $ref: "#/components/schemas/Per"
        standard:
          type: string
          description: The standard that the request named.
        dataUntil:
          type: string
          description: "The log's last time, if it has dates."
          format: date-time
        guardrails:
          type: array
          description: Each one that was asked.
          items:
            $ref: "#/components/schemas/GuardrailResult"
        improvement:
          $ref: "#/components/schemas/LowerBound"
        upperBound:
          type: number
          description: "A proven upper bound on the gain, at a risk of its own, wherever\
            \ the deciding check has weights. It decides no ACCEPT."
          format: double
        provedWorse:
          type: boolean
          description: Whether that upper bound is below 0.
        relativeImprovement:
          type: number
          description: "The estimated gain as a share of the baseline's estimated\
            \ return, where that is positive."
          format: double
          example: 0.04
        shareAffected:
          type: number
          description: "The share of the logged episodes in which the policies differ\
            \ at some step. Under eachDecision, the share of the decisions."
          format: double
          example: 0.2
        margin:
          type: number
          description: "Under relativeMargin, the margin that it came to. Absent if\
            \ the baseline's return was not shown to be positive."
          format: double
        candidateReturn:
          $ref: "#/components/schemas/LowerBound"
        baselineReturn:
          $ref: "#/components/schemas/UpperBound"
        candidateObserved:
          $ref: "#/components/schemas/ArmFigures"
        baselineObserved:
          $ref: "#/components/schemas/ArmFigures"
        candidateName:
          type: string
          description: "The candidate in words: its action where there is just one,\
            \ short rules in a line, or else its upload's name."
          example: b
        baselineName:
          type: string
          description: The baseline in the same way.
          example: control
        comparedSha256:
          type: array
          description: "In a comparison, the digests of all its candidates, this one\
            \ included. They share the risk."
          items:
            type: string
            description: "In a comparison, the digests of all its candidates, this\
              \ one included. They share the risk."
        lossBound:
          type: number
          description: The most by which the certified policy can trail the true optimum.
          format: double
        closedFormLossBound:
          type: number
          description: The paper's loss bound. Only for a model with one reward a
            pair and a discount below 1.
          format: double
        policyId:
          type: string
          description: "The certified policy: the candidate on ACCEPT, the baseline\
            \ on REJECT."
        policySha256:
          type: string
        candidatePolicyId:
          type: string
        candidateSha256:
          type: string
        baselineSha256:
          type: string
        loggerSha256:
          type: string
          description: "The digest of the logging policy, if the request names one."
        inputSha256:
          type: string
          description: "The digest of the dataset or model, or of a trial's batches'\
            \ digests."
        trialId:
          type: string
          description: The trial that ended in this certificate.
        inputParameters:
          type: object
          additionalProperties:
            type: string
            description: "The parameters that the dataset was read with, which say\
              \ what its columns mean."
          description: "The parameters that the dataset was read with, which say what\
            \ its columns mean."
        artifactSha256:
          type: string
          description: The digest of an external candidate's file.
        assumptions:
          type: array
          items:
            $ref: "#/components/schemas/Assumption"
        rewardRange:
          $ref: "#/components/schemas/Range"
        returnRange:
          $ref: "#/components/schemas/Range"
        riskSpent:
          type: number
          description: "The risk of all distinct tests on this data so far, this one\
            \ included."
          format: double
          example: 0.05
        advice:
          $ref: "#/components/schemas/Advice"
        findings:
          type: array
          description: Evidence against a premise of the check. One that is not waived
            makes the verdict REJECT.
          items:
            $ref: "#/components/schemas/Finding"
        warnings:
          type: array
          description: "Each finding, what else looks wrong, and the uploads' own\
            \ warnings."
          items:
            type: string
            description: "Each finding, what else looks wrong, and the uploads' own\
              \ warnings."
        riskSplit:
          $ref: "#/components/schemas/RiskSplit"
        shadow:
          $ref: "#/components/schemas/Shadow"
        shadowReturn:
          type: number
          description: "AUGMENTED_ROBUST's objective: the shadow's estimated return."
          format: double
        solver:
          $ref: "#/components/schemas/SolverEffort"
      description: "A verdict, its bounds, and everything that they rest on."
    Certification:
      required:
      - createdAt
      - id
      - progress
      - request
      - status
      type: object
      properties:
        id:
          type: string
        name:
          type: string
          description: The request's.
        comparisonId:
          type: string
          description: The comparison that it is a part of.
        status:
          $ref: "#/components/schemas/Status"
        progress:
          type: number
          description: From 0 to 1.
          format: double
          example: 1
        request:
          $ref: "#/components/schemas/CertificationRequest"
        failure:
          type: string
          description: Why the job failed.
        certificate:
          $ref: "#/components/schemas/Certificate"
        revocation:
          $ref: "#/components/schemas/Revocation"
        dataErasedAt:
          type: string
          description: "When rows that it was made from were erased. The certificate\
            \ stands, and has no evidence."
          format: date-time
        createdAt:
          type: string
          format: date-time
        finishedAt:
          type: string
          format: date-time
      description: "A job, and its certificate once it has succeeded."
    CertificationRequest:
      required:
      - baselinePolicyId
      type: object
      properties:
        datasetId:
          type: string
          description: The log. Give this or modelId.
        modelId:
          type: string
          description: The model. Give this or datasetId.
        baselinePolicyId:
          type: string
          description: The policy that runs today.
        discount:
          maximum: 1
          exclusiveMaximum: false
          minimum: 0
          exclusiveMinimum: false
          type: number
          description: "What a reward one step later is worth. At 1, horizon or returnRange\
            \ is required. A log of single decisions needs none, and an answer always\
            \ has it."
          format: double
        method:
          $ref: "#/components/schemas/Method"
        candidatePolicyId:
          type: string
          description: A policy to check instead of proposing one.
        candidateSawData:
          type: boolean
          description: Whether the candidate was trained or picked with this data.
            True by default; false allows the checks that need less data.
        check:
          $ref: "#/components/schemas/Check"
        confidence:
          maximum: 1
          exclusiveMaximum: true
          minimum: 0.5
          exclusiveMinimum: false
          type: number
          description: The probability that the bounds hold. 0.95 by default.
          format: double
        margin:
          maximum: 10000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000
          exclusiveMaximum: false
          minimum: -10000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000
          exclusiveMinimum: false
          type: number
          description: ACCEPT needs improvement.lowerBound above this. 0 by default;
            a negative margin tests non-inferiority.
          format: double
        baselineReturn:
          maximum: 10000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000
          exclusiveMaximum: false
          minimum: -10000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000
          exclusiveMinimum: false
          type: number
          description: "The baseline's true return, if it is known. It makes the guarantee\
            \ CONDITIONAL."
          format: double
        rewardRange:
          $ref: "#/components/schemas/Range"
        returnRange:
          $ref: "#/components/schemas/Range"
        initialDistribution:
          type: object
          additionalProperties:
            type: number
            description: "Each start state's probability. If absent or empty, it comes\
              \ from the episodes, or is uniform over a model's non-terminal states."
            format: double
          description: "Each start state's probability. If absent or empty, it comes\
            \ from the episodes, or is uniform over a model's non-terminal states."
        uncertainty:
          $ref: "#/components/schemas/Uncertainty"
        rewards:
          $ref: "#/components/schemas/RewardKind"
        loggedByBaseline:
          type: boolean
          description: "Whether the baseline made the logged decisions, so that it\
            \ gives their propensities. False by default."
        loggerAdapted:
          type: boolean
          description: Whether the logger learned as it went. False by default.
        minVisits:
          minimum: 0
          type: integer
          description: "For SPIBB: an action seen at most this often keeps the baseline's\
            \ probability. 20 by default."
          format: int32
        budget:
          maximum: 10000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000
          exclusiveMaximum: false
          minimum: 0
          exclusiveMinimum: false
          type: number
          description: "For SOFT_SPIBB: the error-weighted probability that each state\
            \ may move. For COVERED: how bold to be. 1 by default."
          format: double
        tolerance:
          maximum: 10000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000
          exclusiveMaximum: false
          minimum: 0.0000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000001
          exclusiveMinimum: false
          type: number
          description: "The largest error allowed in a value. 1e-6 by default. Where\
            \ returns span less than 1, it is a share of that span."
          format: double
        waive:
          type: array
          description: "Findings that shall not stop an ACCEPT. If one of them fires,\
            \ the guarantee is CONDITIONAL."
          items:
            $ref: "#/components/schemas/FindingCode"
        availableActions:
          type: object
          additionalProperties:
            type: array
            description: "For some states of a log, the only actions on offer there.\
              \ The loss bound then covers no others. By default each state offers\
              \ every action that is named anywhere."
            items:
              type: string
              description: "For some states of a log, the only actions on offer there.\
                \ The loss bound then covers no others. By default each state offers\
                \ every action that is named anywhere."
          description: "For some states of a log, the only actions on offer there.\
            \ The loss bound then covers no others. By default each state offers every\
            \ action that is named anywhere."
        loggingPolicyId:
          type: string
          description: "The policy that made the logged decisions, if it was one table.\
            \ It gives the propensities."
        minPropensity:
          maximum: 1
          exclusiveMaximum: false
          minimum: 0.0000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000001
          exclusiveMinimum: false
          type: number
          description: The least probability that the logger ever gives an action
            on which the policies differ. It lets PAIRED prove more where propensities
            vary within a state.
          format: double
        relativeMargin:
          maximum: 1000
          exclusiveMaximum: false
          minimum: -1
          exclusiveMinimum: false
          type: number
          description: "In place of margin: the margin as a share of the baseline's\
            \ return, which must be positive. -0.02 is \"at most 2% worse\"."
          format: double
        evenSplit:
          type: boolean
          description: "Whether every decision was drawn with equal chances from the\
            \ log's actions, as in a plain A/B test. It gives the propensities."
        maxRules:
          maximum: 50
          minimum: 1
          type: integer
          description: "For LEARNED_RULES: the most rules to learn. 8 by default."
          format: int32
        guardrails:
          maxItems: 20
          minItems: 0
          type: array
          description: What must not suffer. An ACCEPT needs them all.
          items:
            $ref: "#/components/schemas/Guardrail"
        standard:
          maxLength: 200
          minLength: 0
          type: string
          description: "A standard's name. It fills in the question, and a field that\
            \ is weaker is refused."
        standardVersion:
          type: integer
          description: "The version of it that was applied, which is always the newest."
          format: int32
        period:
          maxLength: 50
          minLength: 0
          type: string
          description: "For a trial only: the cycle of a dated log's traffic. It ends\
            \ only on whole ones. 7d by default."
        horizon:
          maximum: 100000
          minimum: 1
          type: integer
          description: "The return is that of an episode's first so many steps. It\
            \ takes the place of returnRange, and discount is then 1 by default."
          format: int32
        eachDecision:
          type: boolean
          description: "Whether to ask for the average effect on each row's own reward,\
            \ and not for an episode's return. Not with horizon or a discount above\
            \ 0."
        rolloutShare:
          maximum: 1
          exclusiveMaximum: true
          minimum: 0
          exclusiveMinimum: true
          type: number
          description: "For a rollout: the chance that an episode had of getting the\
            \ candidate. It needs a dataset with arm, and without armShare."
          format: double
        per:
          $ref: "#/components/schemas/Per"
        candidatePolicyIds:
          maxItems: 20
          minItems: 0
          type: array
          description: "For a comparison only: the candidates. By default, each of\
            \ the log's other actions for everyone."
          items:
            type: string
            description: "For a comparison only: the candidates. By default, each\
              \ of the log's other actions for everyone."
        name:
          maxLength: 200
          minLength: 0
          pattern: "^[^\\x00-\\x1F\\x7F]*$"
          type: string
          description: "A name for people, which lists show and filter by. It changes\
            \ no digest and no risk."
          example: checkout-march
      description: What to certify. An unknown field is an error.
      example:
        datasetId: 019b3f0e-5b1c-7a52-9d37-6f1c1f0f6a10
        baselinePolicyId: 019b3f0e-5c40-7c0b-8a11-2a9d7c3e41b7
        discount: 0.9
        rewardRange:
          min: 0
          max: 1
    Change:
      required:
      - estimate
      type: object
      properties:
        atLeast:
          type: number
          description: Absent if the check gives no bound on this side.
          format: double
        estimate:
          type: number
          format: double
        atMost:
          type: number
          description: Absent if the check gives no bound on this side.
          format: double
        limit:
          type: number
          description: "The change must lie above this, or below it where lower is\
            \ better."
          format: double
      description: "How a metric changes under the candidate, in the metric's own\
        \ sign: a rise is positive, whether or not that is good."
    Check:
      type: string
      description: "How to bound the improvement. WORST_CASE by default for the paper's\
        \ five methods, and otherwise AUTO."
      enum:
      - AUTO
      - WORST_CASE
      - REPLAY
      - IMPORTANCE_SAMPLING
      - NORMAL_APPROXIMATION
      - PAIRED
      - FLOW
      - STEPWISE
    ComparedCandidate:
      required:
      - certificationId
      - guardrails
      - name
      - policyId
      - revoked
      - status
      type: object
      properties:
        name:
          type: string
          description: "Its action where there is just one, and otherwise its upload's\
            \ name."
          example: b
        policyId:
          type: string
        certificationId:
          type: string
          description: "An ordinary certification, which the gate counts."
        status:
          $ref: "#/components/schemas/Status"
        verdict:
          $ref: "#/components/schemas/Verdict"
        guarantee:
          $ref: "#/components/schemas/Guarantee"
        reason:
          type: string
        revoked:
          type: boolean
          description: Whether its certificate has been withdrawn.
        lowerBound:
          type: number
          format: double
        estimate:
          type: number
          format: double
        upperBound:
          type: number
          format: double
        provedWorse:
          type: boolean
        guardrails:
          type: array
          items:
            $ref: "#/components/schemas/GuardrailResult"
      description: One candidate of a comparison. It has the figures of its certificate
        once its job has succeeded.
    Comparison:
      required:
      - baselineName
      - candidates
      - createdAt
      - id
      - progress
      - request
      - status
      type: object
      properties:
        id:
          type: string
        name:
          type: string
          description: The request's.
        status:
          $ref: "#/components/schemas/Status"
        progress:
          type: number
          description: From 0 to 1.
          format: double
          example: 1
        request:
          $ref: "#/components/schemas/CertificationRequest"
        failure:
          type: string
          description: Why a candidate's job failed.
        baselineName:
          type: string
          description: "The baseline's action where there is just one, and otherwise\
            \ its upload's name."
          example: control
        candidates:
          type: array
          items:
            $ref: "#/components/schemas/ComparedCandidate"
        createdAt:
          type: string
          format: date-time
        finishedAt:
          type: string
          format: date-time
      description: "Several candidates against one baseline, at one risk in all."
    DataGap:
      required:
      - action
      - share
      - state
      type: object
      properties:
        state:
          type: string
        action:
          type: string
        visits:
          type: integer
          format: int64
        share:
          type: number
          format: double
      description: "A state and action, with its share of all the uncertainty."
    Dataset:
      required:
      - actions
      - createdAt
      - episodes
      - features
      - findings
      - metrics
      - name
      - oneStep
      - parameters
      - reading
      - scores
      - sha256
      - states
      - transitions
      - warnings
      type: object
      properties:
        id:
          type: string
          description: Absent after a dry run.
        name:
          type: string
          example: march-export
        sha256:
          type: string
          description: The SHA-256 of the bytes that /content returns.
        transitions:
          type: integer
          format: int64
          example: 15406
        episodes:
          type: integer
          description: 0 for counts that do not show where episodes begin.
          format: int64
          example: 162
        states:
          type: integer
          description: Not counting the labels of terminal states.
          format: int32
          example: 25
        actions:
          type: integer
          format: int32
          example: 4
        bins:
          type: string
          description: How numeric columns were cut into states.
          example: "age:30,50"
        oneStep:
          type: boolean
          description: "Whether the file's structure says that every row, or unit,\
            \ is a whole episode."
        findings:
          type: array
          description: What the columns that are not kept show against a premise.
            Each is among the warnings too.
          items:
            $ref: "#/components/schemas/Finding"
        features:
          type: array
          description: What was known before the action. Rules read these.
          items:
            type: string
            description: What was known before the action. Rules read these.
        metrics:
          type: array
          description: Further outcomes.
          items:
            type: string
            description: Further outcomes.
        scores:
          type: array
          description: What outside policies would have done.
          items:
            type: string
            description: What outside policies would have done.
        parameters:
          type: object
          additionalProperties:
            type: string
            description: The parameters that it was read with. Certificates repeat
              them.
          description: The parameters that it was read with. Certificates repeat them.
        query:
          type: string
          description: "The SQL that gave the rows, as the uploader's word."
        dataUntil:
          type: string
          description: "The last decision's date, if the log has dates."
          format: date-time
        warnings:
          type: array
          items:
            type: string
        reading:
          $ref: "#/components/schemas/Reading"
        erasure:
          $ref: "#/components/schemas/Erasure"
        createdAt:
          type: string
          format: date-time
      description: A log of decisions.
    DateOrder:
      type: string
      enum:
      - DMY
      - MDY
    DecimalMark:
      type: string
      enum:
      - POINT
      - COMMA
    Decision:
      type: string
      enum:
      - ALLOW
      - DENY
      - PENDING
    EpisodeEnd:
      type: string
      enum:
      - TERMINAL
      - TRUNCATED
    EraseRequest:
      required:
      - reason
      type: object
      properties:
        reason:
          maxLength: 2000
          minLength: 0
          pattern: "^[^\\x00]*$"
          type: string
      description: "Why rows are erased. It is kept, so it should name nobody."
    Erasure:
      required:
      - at
      - by
      - reason
      type: object
      properties:
        reason:
          type: string
        by:
          type: string
        at:
          type: string
          format: date-time
        rowsRemainIn:
          type: array
          description: The team's datasets that are known to hold some of the same
            rows. Only in the answer to an erasure.
          items:
            type: string
            description: The team's datasets that are known to hold some of the same
              rows. Only in the answer to an erasure.
      description: "Who erased a dataset's rows, when and why."
    ExternalPolicyRequest:
      required:
      - artifactSha256
      type: object
      properties:
        name:
          maxLength: 200
          minLength: 0
          pattern: "^[^\\x00-\\x1F\\x7F]*$"
          type: string
          example: uplift-v3
        artifactSha256:
          pattern: "^(sha256:)?[0-9a-fA-F]{64}$"
          type: string
          description: "The SHA-256 of the model's file, by which the gate knows it."
        actionColumn:
          maxLength: 200
          minLength: 0
          pattern: "^[^\\x00-\\x1F\\x7F]*$"
          type: string
          description: The column of the action that it would have chosen.
        probabilityColumn:
          maxLength: 200
          minLength: 0
          pattern: "^[^\\x00-\\x1F\\x7F]*$"
          type: string
          description: The column of its probability of the action that was logged.
      description: "A model that Surety cannot run. Give one of the two columns, which\
        \ must be among a dataset's scores."
    Finding:
      required:
      - code
      - remedy
      - text
      type: object
      properties:
        code:
          $ref: "#/components/schemas/FindingCode"
        text:
          type: string
        remedy:
          type: string
      description: "Evidence in the data against a premise, and the way out."
    FindingCode:
      type: string
      description: "Findings that shall not stop an ACCEPT. If one of them fires,\
        \ the guarantee is CONDITIONAL."
      enum:
      - WRONG_PROPENSITIES
      - HIDDEN_CONTEXT
      - NOT_MARKOV
      - DRIFT
      - RANDOMISED_BY_UNIT
      - INTERLEAVED
      - UNFINISHED_MISSING
      - LATE_FEATURE
      - NARROW_RETURN_RANGE
      - SAMPLE_RATIO_MISMATCH
      - OUTCOMES_PENDING
      - CARRY_OVER
      - NOT_FOLLOWED
    FlaggerRequest:
      required:
      - metadata
      type: object
      properties:
        metadata:
          type: object
          additionalProperties:
            type: string
            description: "The terms of GET /gate, and the key as apiKey."
          description: "The terms of GET /gate, and the key as apiKey."
      description: Flagger's webhook payload. Its other fields are ignored.
    Forecast:
      required:
      - episodesNeeded
      - shareAffected
      - summary
      type: object
      properties:
        episodesNeeded:
          type: integer
          description: In both arms together.
          format: int64
          example: 74000
        shareAffected:
          type: number
          description: The share of the episodes in which the policies differ at some
            step. It is 1 without a log.
          format: double
        summary:
          type: string
      description: "How large a rollout must be. This is an estimate, and spends no\
        \ risk."
    ForecastRequest:
      required:
      - rewardRange
      type: object
      properties:
        gain:
          maximum: 10000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000
          exclusiveMaximum: false
          minimum: -10000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000
          exclusiveMinimum: false
          type: number
          description: "The gain for each episode, averaged over all of them. Give\
            \ this or relativeGain."
          format: double
        relativeGain:
          maximum: 1000
          exclusiveMaximum: false
          minimum: -1
          exclusiveMinimum: false
          type: number
          description: "The gain as a share of the baseline's return, which must be\
            \ positive."
          format: double
        rewardRange:
          $ref: "#/components/schemas/Range"
        margin:
          maximum: 10000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000
          exclusiveMaximum: false
          minimum: -10000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000
          exclusiveMinimum: false
          type: number
          description: The margin that the rollout will be certified with. 0 by default.
          format: double
        rolloutShare:
          maximum: 1
          exclusiveMaximum: true
          minimum: 0
          exclusiveMinimum: true
          type: number
          description: The share of the episodes that will get the candidate. 0.5
            by default.
          format: double
        confidence:
          maximum: 1
          exclusiveMaximum: true
          minimum: 0.5
          exclusiveMinimum: false
          type: number
          description: 0.95 by default.
          format: double
        power:
          maximum: 1
          exclusiveMaximum: true
          minimum: 0.5
          exclusiveMinimum: false
          type: number
          description: "The wanted chance of an ACCEPT, if the gain is real. 0.9 by\
            \ default."
          format: double
        baselineMean:
          maximum: 10000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000
          exclusiveMaximum: false
          minimum: -10000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000
          exclusiveMinimum: false
          type: number
          description: "Without a log: the mean return of an episode today."
          format: double
        standardDeviation:
          maximum: 10000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000
          exclusiveMaximum: false
          minimum: 0
          exclusiveMinimum: false
          type: number
          description: "Without a log: that return's. By default the largest that\
            \ the range allows, which is right for a conversion."
          format: double
        datasetId:
          type: string
          description: A log of today's policy. Only its episodes that followed the
            baseline are read.
        baselinePolicyId:
          type: string
          description: "With a log: the policy that runs today."
        candidatePolicyId:
          type: string
          description: "With a log: the policy to try."
        horizon:
          maximum: 100000
          minimum: 1
          type: integer
          description: As in a certification.
          format: int32
        discount:
          maximum: 1
          exclusiveMaximum: false
          minimum: 0
          exclusiveMinimum: false
          type: number
          description: As in a certification.
          format: double
        trial:
          type: boolean
          description: "Whether the rollout will feed a trial, which may look at any\
            \ time and needs more. False by default."
      description: "The gain that is hoped for, and either a log of today's policy\
        \ or its mean. An unknown field is an error."
      example:
        baselineMean: 0.04
        relativeGain: 0.1
        rewardRange:
          min: 0
          max: 1
    GateAnswer:
      required:
      - decision
      - reason
      type: object
      properties:
        decision:
          $ref: "#/components/schemas/Decision"
        reason:
          type: string
        certificationId:
          type: string
        riskSpent:
          type: number
          description: The risk spent on the certificate's data by now.
          format: double
        discount:
          type: number
          description: That of the certificate's question.
          format: double
        horizon:
          type: integer
          description: "That of the certificate's question, if it has one."
          format: int32
        eachDecision:
          type: boolean
          description: "True if the certificate is about each decision's own reward,\
            \ and otherwise absent."
        per:
          $ref: "#/components/schemas/Per"
        failedTerm:
          type: string
          description: "On a DENY, the term that the newest ACCEPT fails, or else\
            \ revoked, blocked, reversed, harmful or contradicted."
          example: maxAge
      description: Only ALLOW permits a deployment.
    Guarantee:
      type: string
      description: Those that will do. FINITE_SAMPLE by default.
      enum:
      - FINITE_SAMPLE
      - CONDITIONAL
      - ASYMPTOTIC
    Guardrail:
      type: object
      properties:
        metric:
          maxLength: 1000
          minLength: 0
          type: string
          description: "One of the dataset's metrics. Without it, it is the reward."
          example: unsubscribed
        range:
          $ref: "#/components/schemas/Range"
        margin:
          maximum: 10000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000
          exclusiveMaximum: false
          minimum: -10000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000
          exclusiveMinimum: false
          type: number
          description: "The change must lie above this, counted in the direction that\
            \ is better. -0.005 allows a loss of 0.005."
          format: double
        relativeMargin:
          maximum: 1000
          exclusiveMaximum: false
          minimum: -1
          exclusiveMinimum: false
          type: number
          description: The same as a share of the baseline's value.
          format: double
        lowerIsBetter:
          type: boolean
          description: As for churn or cost. False by default.
        where:
          type: string
          description: "A segment, by the state and the features before the first\
            \ action."
          example: region = 'north'
        returnRange:
          $ref: "#/components/schemas/Range"
        per:
          $ref: "#/components/schemas/Per"
      description: "Another outcome, or a segment, that must not suffer. It needs\
        \ exactly one of the two margins."
    GuardrailResult:
      required:
      - check
      - estimate
      - holds
      - lowerBound
      - lowerIsBetter
      type: object
      properties:
        metric:
          type: string
        range:
          $ref: "#/components/schemas/Range"
        margin:
          type: number
          description: What the bound had to exceed. Absent if it is a share of a
            value that was not shown to be positive.
          format: double
        relativeMargin:
          type: number
          format: double
        lowerIsBetter:
          type: boolean
        where:
          type: string
        lowerBound:
          type: number
          format: double
        estimate:
          type: number
          format: double
        holds:
          type: boolean
        check:
          $ref: "#/components/schemas/Check"
        per:
          $ref: "#/components/schemas/Per"
        upperBound:
          type: number
          description: "Of the change, at a risk of its own, wherever the check has\
            \ weights."
          format: double
        provedWorse:
          type: boolean
          description: Whether that upper bound is below 0.
        change:
          $ref: "#/components/schemas/Change"
        candidateObserved:
          $ref: "#/components/schemas/ArmFigures"
        baselineObserved:
          $ref: "#/components/schemas/ArmFigures"
      description: "What was proved of one guardrail. Its margin, bounds and estimate\
        \ count in the direction that is better, and change has them in the metric's\
        \ own sign. Its bound holds on its own."
    KeyRequest:
      required:
      - name
      - scopes
      type: object
      properties:
        name:
          pattern: "^[^\\x00-\\x1F\\x7F]{1,100}$"
          type: string
          example: deploy-pipeline
        scopes:
          minItems: 1
          type: array
          items:
            $ref: "#/components/schemas/Scope"
        team:
          pattern: "^[A-Za-z0-9][A-Za-z0-9._-]{0,63}$"
          type: string
          description: The caller's own by default. Only the operator may name another.
      description: A key to make.
    ListingApiKey:
      required:
      - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/ApiKey"
        nextCursor:
          type: string
          description: Absent on the last page.
      description: "One page of a list, newest first."
    ListingAuditEvent:
      required:
      - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/AuditEvent"
        nextCursor:
          type: string
          description: Absent on the last page.
      description: "One page of a list, newest first."
    ListingCertification:
      required:
      - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/Certification"
        nextCursor:
          type: string
          description: Absent on the last page.
      description: "One page of a list, newest first."
    ListingComparison:
      required:
      - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/Comparison"
        nextCursor:
          type: string
          description: Absent on the last page.
      description: "One page of a list, newest first."
    ListingDataset:
      required:
      - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/Dataset"
        nextCursor:
          type: string
          description: Absent on the last page.
      description: "One page of a list, newest first."
    ListingModel:
      required:
      - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/Model"
        nextCursor:
          type: string
          description: Absent on the last page.
      description: "One page of a list, newest first."
    ListingPolicy:
      required:
      - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/Policy"
        nextCursor:
          type: string
          description: Absent on the last page.
      description: "One page of a list, newest first."
    ListingSigningKey:
      required:
      - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/SigningKey"
        nextCursor:
          type: string
          description: Absent on the last page.
      description: "One page of a list, newest first."
    ListingStandard:
      required:
      - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/Standard"
        nextCursor:
          type: string
          description: Absent on the last page.
      description: "One page of a list, newest first."
    ListingTrial:
      required:
      - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/Trial"
        nextCursor:
          type: string
          description: Absent on the last page.
      description: "One page of a list, newest first."
    Look:
      required:
      - estimate
      - guardrails
      - lowerBound
      - rows
      - upperBound
      type: object
      properties:
        rows:
          type: integer
          description: The logged decisions so far.
          format: int64
        lowerBound:
          type: number
          format: double
        estimate:
          type: number
          format: double
        upperBound:
          type: number
          format: double
        margin:
          type: number
          description: What the lower bound must exceed. Absent while a relative margin's
            base is not shown to be positive.
          format: double
        dataUntil:
          type: string
          description: "The last episode's start, if the log has dates."
          format: date-time
        guardrails:
          type: array
          items:
            $ref: "#/components/schemas/GuardrailResult"
      description: The bounds on the gain after a batch. Each holds at all looks at
        once.
    LowerBound:
      required:
      - estimate
      - lowerBound
      type: object
      properties:
        lowerBound:
          type: number
          format: double
        estimate:
          type: number
          format: double
      description: "A proven lower bound, and the estimate, which never gives an ACCEPT."
    MessagePart:
      required:
      - text
      type: object
      properties:
        text:
          type: string
          example: ?unit=
        field:
          type: string
          description: "The request's field that the text names, as in rewardRange."
        parameter:
          type: string
          description: The upload parameter that the text names.
          example: unit
        value:
          type: string
          description: What the text says to set it to.
      description: "A piece of a message: plain words, or a field or upload parameter\
        \ that a client can put in its own words. The texts, joined, give the message."
    Method:
      type: string
      description: How to propose a policy. AUTO by default.
      enum:
      - AUTO
      - NOMINAL
      - REWARD_ADJUSTED
      - ROBUST
      - AUGMENTED_ROBUST
      - ROBUST_REGRET
      - SPIBB
      - SOFT_SPIBB
      - COVERED
      - LEARNED_RULES
      - APPROXIMATE_REGRET
    MixedUnits:
      type: string
      enum:
      - FIRST
      - DROP
    Model:
      required:
      - actions
      - createdAt
      - name
      - reading
      - sha256
      - states
      - transitions
      - warnings
      type: object
      properties:
        id:
          type: string
          description: Absent after a dry run.
        name:
          type: string
          example: simulator
        sha256:
          type: string
          description: The SHA-256 of the bytes that /content returns.
        states:
          type: integer
          format: int32
          example: 25
        actions:
          type: integer
          format: int32
          example: 4
        transitions:
          type: integer
          format: int32
          example: 360
        rewards:
          $ref: "#/components/schemas/RewardPlacement"
        warnings:
          type: array
          items:
            type: string
        reading:
          $ref: "#/components/schemas/Reading"
        createdAt:
          type: string
          format: date-time
      description: A decision process given as a table. A state without rows is terminal.
    NaMeaning:
      type: string
      enum:
      - LABEL
      - "NULL"
    Per:
      required:
      - metric
      - range
      type: object
      properties:
        metric:
          maxLength: 1000
          minLength: 0
          type: string
          description: "One of the dataset's metrics, which is the denominator."
          example: orders
        range:
          $ref: "#/components/schemas/Range"
      description: "Makes the outcome a ratio of sums, such as revenue per order.\
        \ Margins and bounds are then in the ratio's units."
    Policy:
      required:
      - actions
      - createdAt
      - kind
      - name
      - reading
      - sha256
      - states
      - warnings
      type: object
      properties:
        id:
          type: string
          description: Absent after a dry run.
        name:
          type: string
          example: live-policy
        sha256:
          type: string
          description: The SHA-256 of the bytes that /content returns.
        kind:
          $ref: "#/components/schemas/PolicyKind"
        artifactSha256:
          type: string
          description: The digest of an external policy's file.
        states:
          type: integer
          description: 0 unless it is a table.
          format: int32
          example: 25
        actions:
          type: integer
          format: int32
          example: 4
        warnings:
          type: array
          items:
            type: string
        reading:
          $ref: "#/components/schemas/Reading"
        createdAt:
          type: string
          format: date-time
      description: "A table, a list of rules, or a model that Surety cannot run."
    PolicyKind:
      type: string
      enum:
      - TABLE
      - RULES
      - EXTERNAL
    Problem:
      required:
      - detail
      - errors
      - status
      - title
      - type
      type: object
      properties:
        type:
          type: string
          example: about:blank
        title:
          type: string
          example: Unprocessable Content
        status:
          type: integer
          format: int32
          example: 422
        detail:
          type: string
          description: "The first error, with its place."
          example: "Line 3, column reward: \"NaN\" is not a finite number."
        errors:
          type: array
          description: Up to twenty errors.
          items:
            $ref: "#/components/schemas/ProblemError"
      description: "What went wrong, as in RFC 9457."
    ProblemError:
      required:
      - detail
      type: object
      properties:
        detail:
          type: string
          example: '"NaN" is not a finite number.'
        pointer:
          type: string
          description: A JSON pointer to the field or parameter.
          example: /discount
        line:
          type: integer
          description: "Counted from 1, the header included."
          format: int64
          example: 3
        column:
          type: string
          description: The column's header.
          example: reward
        parts:
          type: array
          description: "The detail in pieces, if it names a field or an upload parameter."
          items:
            $ref: "#/components/schemas/MessagePart"
      description: "One error, with a pointer for a request or a line and column for\
        \ a file."
    Range:
      required:
      - max
      - min
      type: object
      properties:
        min:
          type: number
          format: double
          example: 0
        max:
          type: number
          format: double
          example: 1
      description: A closed interval.
    Reading:
      required:
      - columns
      - firstRows
      - format
      - ignoredColumns
      - warnings
      type: object
      properties:
        format:
          type: string
          example: "CSV, UTF-8, gzip"
        columns:
          type: object
          additionalProperties:
            type: string
            description: "For each column found, the headers that it was read from."
          description: "For each column found, the headers that it was read from."
        ignoredColumns:
          type: array
          items:
            type: string
        firstRows:
          type: array
          description: The first rows in their canonical form.
          items:
            type: object
            additionalProperties:
              type: string
              description: The first rows in their canonical form.
            description: The first rows in their canonical form.
        warnings:
          type: array
          items:
            type: string
        warningParts:
          type: array
          description: "Those warnings that name a field or an upload parameter, in\
            \ pieces. Absent if there are none, and for uploads of earlier releases."
          items:
            $ref: "#/components/schemas/WarningParts"
      description: How the file was understood.
    Revocation:
      required:
      - at
      - by
      - reason
      - scope
      type: object
      properties:
        reason:
          type: string
        by:
          type: string
        at:
          type: string
          format: date-time
        scope:
          $ref: "#/components/schemas/RevocationScope"
        liftedBy:
          type: string
          description: The admin who lifted the block on the policy.
        liftedAt:
          type: string
          format: date-time
        block:
          $ref: "#/components/schemas/Block"
      description: "Who withdrew the certificate, when and why. The certificate itself\
        \ stays as it was issued."
    RevocationScope:
      type: string
      description: "CERTIFICATE, the default, also covers later certificates of the\
        \ policy on the same rows. POLICY blocks it against this baseline on any data,\
        \ until an admin lifts that."
      enum:
      - CERTIFICATE
      - POLICY
    RevokeRequest:
      required:
      - reason
      type: object
      properties:
        reason:
          maxLength: 2000
          minLength: 0
          pattern: "^[^\\x00]*$"
          type: string
          example: The log counted refunds twice.
        scope:
          $ref: "#/components/schemas/RevocationScope"
      description: Why a certificate is withdrawn.
    RewardKind:
      type: string
      description: What a log's rewards show. ESTIMATED by default.
      enum:
      - ESTIMATED
      - FIXED_PER_PAIR
    RewardPlacement:
      type: string
      enum:
      - PAIRS
      - TRANSITIONS
    RiskSplit:
      required:
      - each
      - intervals
      - risk
      - rows
      type: object
      properties:
        risk:
          type: number
          format: double
        rows:
          type: integer
          format: int32
        intervals:
          type: integer
          format: int32
        each:
          type: number
          format: double
      description: How the uncertainty set shared its risk among the rows and reward
        intervals that it read from the log.
    RolloutAdvice:
      required:
      - episodesNeeded
      - gain
      - share
      type: object
      properties:
        share:
          type: number
          description: "Of the episodes, those that get the candidate."
          format: double
        episodesNeeded:
          type: integer
          format: int64
        gain:
          type: number
          description: "The gain that this size is for: the estimate, or an example\
            \ where the log gives none."
          format: double
      description: "Where more of the same log is unlikely ever to help: a rollout\
        \ that would, 9 times in 10."
    Scope:
      type: string
      description: Each scope includes those before it.
      enum:
      - check
      - read
      - write
      - admin
    SetKind:
      type: string
      description: LIKELIHOOD by default.
      enum:
      - LIKELIHOOD
      - WEISSMAN
    Shadow:
      required:
      - initialDistribution
      - modelId
      - modelSha256
      type: object
      properties:
        modelId:
          type: string
        modelSha256:
          type: string
        initialDistribution:
          type: object
          additionalProperties:
            type: number
            format: double
      description: What a policy on states labelled real|shadow needs in order to
        run.
    Signature:
      required:
      - keyid
      - sig
      type: object
      properties:
        keyid:
          type: string
        sig:
          type: string
          description: "DER, in base64."
    SigningKey:
      required:
      - createdAt
      - inTotoKeyid
      - keyid
      - publicKey
      - sigstoreKeyid
      type: object
      properties:
        keyid:
          type: string
          description: The SHA-256 of the key's DER form.
        inTotoKeyid:
          type: string
          description: Its id in in-toto's securesystemslib.
        sigstoreKeyid:
          type: string
          description: "Its id in sigstore, which is its SSH fingerprint."
        publicKey:
          type: string
          description: PEM.
        createdAt:
          type: string
          format: date-time
        retiredAt:
          type: string
          format: date-time
      description: "A public key. A retired one signs no more, and still verifies\
        \ what it signed."
    SolverEffort:
      required:
      - iterations
      - residual
      - seconds
      type: object
      properties:
        iterations:
          type: integer
          format: int64
        residual:
          type: number
          format: double
        seconds:
          type: number
          format: double
      description: "The seconds cover solving and checking, not loading or storing."
    Standard:
      required:
      - columns
      - confidence
      - createdAt
      - createdBy
      - guarantees
      - guardrails
      - id
      - maxRiskSpent
      - name
      - version
      - waive
      - warnings
      type: object
      properties:
        id:
          type: string
        name:
          type: string
        version:
          type: integer
          format: int32
        discount:
          type: number
          format: double
        horizon:
          type: integer
          format: int32
        eachDecision:
          type: boolean
        per:
          $ref: "#/components/schemas/Per"
        rewardRange:
          $ref: "#/components/schemas/Range"
        returnRange:
          $ref: "#/components/schemas/Range"
        initialDistribution:
          type: object
          additionalProperties:
            type: number
            format: double
        confidence:
          type: number
          format: double
        margin:
          type: number
          format: double
        relativeMargin:
          type: number
          format: double
        guardrails:
          type: array
          items:
            $ref: "#/components/schemas/Guardrail"
        guarantees:
          type: array
          items:
            $ref: "#/components/schemas/Guarantee"
        waive:
          type: array
          items:
            $ref: "#/components/schemas/FindingCode"
        maxDataAge:
          type: string
        maxRiskSpent:
          type: number
          format: double
        columns:
          type: object
          additionalProperties:
            type: string
        warnings:
          type: array
          description: What it leaves to the teams.
          items:
            type: string
            description: What it leaves to the teams.
        createdBy:
          type: string
        createdAt:
          type: string
          format: date-time
      description: One version of an approver's question. It never changes.
    StandardRequest:
      required:
      - name
      type: object
      properties:
        name:
          pattern: "^[A-Za-z0-9][A-Za-z0-9._-]{0,63}$"
          type: string
          example: pricing
        discount:
          maximum: 1
          exclusiveMaximum: false
          minimum: 0
          exclusiveMinimum: false
          type: number
          description: "1 by default beside a horizon. Without it, a horizon or eachDecision,\
            \ only logs of single decisions meet the standard."
          format: double
        horizon:
          maximum: 100000
          minimum: 1
          type: integer
          description: "A request must have this horizon. Without it, a request may\
            \ have none."
          format: int32
        eachDecision:
          type: boolean
          description: Whether a request must ask about each decision. Otherwise it
            may not.
        per:
          $ref: "#/components/schemas/Per"
        rewardRange:
          $ref: "#/components/schemas/Range"
        returnRange:
          $ref: "#/components/schemas/Range"
        initialDistribution:
          type: object
          additionalProperties:
            type: number
            description: "Without it, the starts must come from the log."
            format: double
          description: "Without it, the starts must come from the log."
        confidence:
          maximum: 1
          exclusiveMaximum: true
          minimum: 0.5
          exclusiveMinimum: false
          type: number
          description: 0.95 by default.
          format: double
        margin:
          maximum: 10000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000
          exclusiveMaximum: false
          minimum: -10000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000
          exclusiveMinimum: false
          type: number
          description: 0 by default.
          format: double
        relativeMargin:
          maximum: 1000
          exclusiveMaximum: false
          minimum: -1
          exclusiveMinimum: false
          type: number
          format: double
        guardrails:
          maxItems: 20
          minItems: 0
          type: array
          items:
            $ref: "#/components/schemas/Guardrail"
        guarantees:
          type: array
          description: Those that will do. FINITE_SAMPLE by default.
          items:
            $ref: "#/components/schemas/Guarantee"
        waive:
          type: array
          description: The findings that are waived. A request can waive no others.
          items:
            $ref: "#/components/schemas/FindingCode"
        maxDataAge:
          maxLength: 50
          minLength: 0
          type: string
          description: "The greatest age of the log's last decision, as in 30d. The\
            \ log must then have dates."
        maxRiskSpent:
          maximum: 1
          exclusiveMaximum: false
          minimum: 0
          exclusiveMinimum: true
          type: number
          description: "On the same rows, and on this candidate in the 30 days before\
            \ its certificate and since. Twice the risk by default."
          format: double
        columns:
          type: object
          additionalProperties:
            type: string
            description: "Upload parameters that the log must have been read with.\
              \ A where, compute, outcomeWindow, observedUntil, mixedUnits or na that\
              \ is not here is refused."
          description: "Upload parameters that the log must have been read with. A\
            \ where, compute, outcomeWindow, observedUntil, mixedUnits or na that\
            \ is not here is refused."
      description: The question that an approver wants answered. A name that is used
        again makes its next version.
    Status:
      type: string
      enum:
      - QUEUED
      - RUNNING
      - SUCCEEDED
      - FAILED
      - CANCELLED
    Support:
      type: string
      description: ANY_STATE by default.
      enum:
      - ANY_STATE
      - LISTED
    Trial:
      required:
      - batches
      - createdAt
      - findings
      - id
      - looks
      - parameters
      - reason
      - request
      - status
      type: object
      properties:
        id:
          type: string
        name:
          type: string
          description: The request's.
        status:
          $ref: "#/components/schemas/TrialStatus"
        reason:
          type: string
          example: The bounds leave it open.
        request:
          $ref: "#/components/schemas/CertificationRequest"
        parameters:
          type: object
          additionalProperties:
            type: string
            description: "The upload parameters that its batches are read with, as\
              \ far as they are known."
          description: "The upload parameters that its batches are read with, as far\
            \ as they are known."
        batches:
          type: array
          items:
            $ref: "#/components/schemas/TrialBatch"
        looks:
          type: array
          items:
            $ref: "#/components/schemas/Look"
        findings:
          type: array
          description: What its batches show against a premise. One that is not waived
            stops the ACCEPT for good.
          items:
            $ref: "#/components/schemas/Finding"
        stoppedBy:
          $ref: "#/components/schemas/FindingCode"
        rowsNeeded:
          type: integer
          description: The rows in all at which an open trial would probably be accepted.
            Absent while no gain is in sight.
          format: int64
        certificationId:
          type: string
          description: Once it has been accepted.
        liftedAt:
          type: string
          description: When an admin lifted the block that its harm put on the policy.
          format: date-time
        createdAt:
          type: string
          format: date-time
        deniedBecause:
          type: string
          description: "Why the gate no longer counts its ACCEPT, as after a revocation.\
            \ Absent while it does."
      description: "Two policies and a question, which take batches of data until\
        \ the answer is clear, and are watched afterwards."
    TrialBatch:
      required:
      - datasetId
      - jobId
      - status
      type: object
      properties:
        datasetId:
          type: string
        jobId:
          type: string
        status:
          $ref: "#/components/schemas/Status"
        failure:
          type: string
        look:
          type: integer
          description: "The place among the looks of the one that followed it, if\
            \ any did."
          format: int32
      description: One that has failed is tried again with the next.
    TrialStatus:
      type: string
      description: "An ACCEPTED trial goes on taking batches, and can still become\
        \ HARMFUL."
      enum:
      - OPEN
      - ACCEPTED
      - HARMFUL
      - CLOSED
    Uncertainty:
      type: object
      properties:
        set:
          $ref: "#/components/schemas/SetKind"
        support:
          $ref: "#/components/schemas/Support"
        error:
          maximum: 2
          exclusiveMaximum: false
          minimum: 0
          exclusiveMinimum: false
          type: number
          description: "An L1 radius for every row. A model needs it unless it has\
            \ an error column, which this overrides."
          format: double
      description: The set of processes over which worst cases are taken.
    UnitReward:
      type: string
      enum:
      - SUM
      - MEAN
    UpperBound:
      required:
      - estimate
      - upperBound
      type: object
      properties:
        upperBound:
          type: number
          format: double
        estimate:
          type: number
          format: double
      description: "A proven upper bound, and the estimate, which never decides a\
        \ verdict."
    Usage:
      required:
      - storedBytes
      - team
      - uploadMemoryBytes
      - uploadShareBytes
      type: object
      properties:
        team:
          type: string
        storedBytes:
          type: integer
          description: "The canonical bytes of its datasets, policies and models."
          format: int64
        quotaBytes:
          type: integer
          description: Past this an upload gets 507. Absent if there is no quota.
          format: int64
        uploadMemoryBytes:
          type: integer
          description: The memory of this node that its uploads hold while they arrive.
          format: int64
        uploadShareBytes:
          type: integer
          description: Past this an upload waits on disk until all of it has come.
          format: int64
      description: "What a team uses, and may use."
    Verdict:
      type: string
      enum:
      - ACCEPT
      - REJECT
    WarningParts:
      required:
      - parts
      - warning
      type: object
      properties:
        warning:
          type: string
        parts:
          type: array
          items:
            $ref: "#/components/schemas/MessagePart"
      description: "One of an upload's warnings, and its pieces."
  securitySchemes:
    key:
      type: http
      description: An API key or an OIDC token. A service without keys needs none.
      scheme: bearer
