openapi: 3.0.1
info:
  description: "Upload a log and the policy that runs today, ask for a certification,\
    \ and get a policy, a verdict and a loss bound."
  title: Surety
  version: "1"
servers:
- url: /
security:
- key: []
tags:
- description: "Keys, the audit trail and backups."
  name: access
- description: Jobs that propose and check a policy.
  name: certifications
- description: Logs of decisions.
  name: datasets
- description: "Signed certificates, and what is needed to check them again."
  name: evidence
- description: For deployment pipelines.
  name: gate
- description: Decision processes with a declared error.
  name: models
- description: "Baselines, candidates and certified policies."
  name: policies
paths:
  /api/v1/audit:
    get:
      operationId: listAuditEvents
      parameters:
      - description: The nextCursor of the page before.
        in: query
        name: cursor
        required: false
        schema:
          type: string
      - description: "The most items to return: 50 by default."
        in: query
        name: limit
        required: false
        schema:
          type: integer
          format: int32
          maximum: 500
          minimum: 1
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ListingAuditEvent"
          description: OK
        "4XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "The request was refused, and nothing was stored."
        "5XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The service or its database failed.
      summary: "List who uploaded, certified, revoked and was allowed what"
      tags:
      - access
  /api/v1/backup:
    get:
      description: For the operator. It holds the signing key.
      operationId: getBackup
      responses:
        "200":
          content:
            application/zip:
              schema:
                type: string
                format: binary
          description: An archive.
        "4XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "The request was refused, and nothing was stored."
        "5XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The service or its database failed.
      summary: Download a consistent copy of everything
      tags:
      - access
  /api/v1/certifications:
    get:
      operationId: listCertifications
      parameters:
      - description: Only jobs in this state.
        in: query
        name: status
        required: false
        schema:
          $ref: "#/components/schemas/Status"
      - description: Only certificates with this verdict.
        in: query
        name: verdict
        required: false
        schema:
          type: string
          enum:
          - ACCEPT
          - REJECT
      - description: Only jobs on this dataset or model.
        in: query
        name: inputId
        required: false
        schema:
          type: string
      - description: Only certificates whose candidate or baseline has this SHA-256.
        in: query
        name: policy
        required: false
        schema:
          type: string
          pattern: "([0-9a-f]{64})?"
      - description: The nextCursor of the page before.
        in: query
        name: cursor
        required: false
        schema:
          type: string
      - description: "The most items to return: 50 by default."
        in: query
        name: limit
        required: false
        schema:
          type: integer
          format: int32
          maximum: 500
          minimum: 1
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ListingCertification"
          description: OK
        "4XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "The request was refused, and nothing was stored."
        "5XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The service or its database failed.
      summary: List certifications
      tags:
      - certifications
    post:
      description: Whatever can be found wrong before solving is refused here. A full
        queue answers 429 with Retry-After.
      operationId: certify
      parameters:
      - description: A retry with the same key and request gives the first job.
        in: header
        name: Idempotency-Key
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
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Certification"
          description: Accepted
        "4XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "The request was refused, and nothing was stored."
        "5XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The service or its database failed.
      summary: Ask for a certification
      tags:
      - certifications
  /api/v1/certifications/{id}:
    get:
      operationId: getCertification
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      - description: Wait up to this many seconds for the job to end. More than 600
          counts as 600.
        in: query
        name: wait
        required: false
        schema:
          type: integer
          format: int32
          default: 0
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Certification"
          description: OK
        "4XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "The request was refused, and nothing was stored."
        "5XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The service or its database failed.
      summary: "Get a certification, or wait for its end"
      tags:
      - certifications
  /api/v1/certifications/{id}/attestation:
    get:
      operationId: getAttestation
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Attestation"
          description: OK
        "4XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "The request was refused, and nothing was stored."
        "5XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The service or its database failed.
      summary: Get the signed certificate
      tags:
      - evidence
  /api/v1/certifications/{id}/cancel:
    post:
      description: Answers 409 if it has already succeeded or failed.
      operationId: cancelCertification
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Certification"
          description: OK
        "4XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "The request was refused, and nothing was stored."
        "5XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The service or its database failed.
      summary: Stop a job
      tags:
      - certifications
  /api/v1/certifications/{id}/evidence:
    get:
      operationId: getEvidence
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            application/zip:
              schema:
                type: string
                format: binary
          description: An archive.
        "4XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "The request was refused, and nothing was stored."
        "5XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The service or its database failed.
      summary: Download the archive that `verify` checks
      tags:
      - evidence
  /api/v1/certifications/{id}/revoke:
    post:
      description: The gate stops counting it at once. This cannot be undone.
      operationId: revokeCertification
      parameters:
      - in: path
        name: id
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
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Certification"
          description: OK
        "4XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "The request was refused, and nothing was stored."
        "5XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The service or its database failed.
      summary: Withdraw a certificate
      tags:
      - certifications
  /api/v1/datasets:
    get:
      operationId: listDatasets
      parameters:
      - description: The nextCursor of the page before.
        in: query
        name: cursor
        required: false
        schema:
          type: string
      - description: "The most items to return: 50 by default."
        in: query
        name: limit
        required: false
        schema:
          type: integer
          format: int32
          maximum: 500
          minimum: 1
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ListingDataset"
          description: OK
        "4XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "The request was refused, and nothing was stored."
        "5XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The service or its database failed.
      summary: List datasets
      tags:
      - datasets
    post:
      description: "Columns: state, action and reward, and optionally episode, step,\
        \ time, next_state, terminal, truncated, propensity and count."
      operationId: uploadDataset
      parameters:
      - description: A name for people to recognise it by.
        example: march-export
        in: query
        name: name
        required: false
        schema:
          type: string
          maxLength: 200
          minLength: 0
          pattern: "\\P{Cntrl}*"
      - description: "Store nothing, and show how the file is understood."
        in: query
        name: dryRun
        required: false
        schema:
          type: boolean
      - description: "The text's encoding, where it has no byte-order mark."
        in: query
        name: encoding
        required: false
        schema:
          type: string
      - description: "The decimal mark, where numbers such as 1,234 leave it open."
        in: query
        name: decimal
        required: false
        schema:
          type: string
          enum:
          - POINT
          - COMMA
      - description: How to read a date such as 01/02/2024.
        in: query
        name: dateOrder
        required: false
        schema:
          type: string
          enum:
          - DMY
          - MDY
      - description: "The workbook's sheet: the first by default."
        in: query
        name: sheet
        required: false
        schema:
          type: string
      - description: The column that names the episode.
        example: customer
        in: query
        name: episode
        required: false
        schema:
          type: string
      - description: The column of numbers or dates that orders an episode's rows.
        example: month
        in: query
        name: step
        required: false
        schema:
          type: string
      - description: "The column of when each decision was made, which orders the\
          \ log across episodes."
        in: query
        name: time
        required: false
        schema:
          type: string
      - description: "The state's column, or several separated by commas."
        in: query
        name: state
        required: false
        schema:
          type: string
      - description: The action's column.
        in: query
        name: action
        required: false
        schema:
          type: string
      - description: The reward's column.
        in: query
        name: reward
        required: false
        schema:
          type: string
      - description: "The successor's column, or as many as the state has."
        in: query
        name: nextState
        required: false
        schema:
          type: string
      - description: The flag that the process ended for good.
        in: query
        name: terminal
        required: false
        schema:
          type: string
      - description: The flag that only the logging stopped.
        in: query
        name: truncated
        required: false
        schema:
          type: string
      - description: A flag that ends an episode without saying how.
        in: query
        name: done
        required: false
        schema:
          type: string
      - description: The column of the logger's probability of the action taken.
        in: query
        name: propensity
        required: false
        schema:
          type: string
      - description: The column of how many transitions a row stands for.
        in: query
        name: count
        required: false
        schema:
          type: string
      - description: "What an episode's last row means, where the flags do not settle\
          \ it."
        in: query
        name: episodeEnd
        required: false
        schema:
          type: string
          enum:
          - TERMINAL
          - TRUNCATED
      - description: "Cuts a numeric column of the state into bins, as in age:30,50."
        in: query
        name: bins
        required: false
        schema:
          type: array
          items:
            type: string
      - description: A retry with the same key and content gives the first upload.
        in: header
        name: Idempotency-Key
        schema:
          type: string
      requestBody:
        content:
          application/octet-stream:
            schema:
              type: string
              format: binary
        description: "The file: CSV, TSV, JSON Lines, a JSON array, Parquet or xlsx,\
          \ plain or in gzip or zip."
        required: true
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Dataset"
          description: "A dry run: nothing was stored, and there is no id."
        "201":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Dataset"
          description: Stored.
        "4XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "The request was refused, and nothing was stored."
        "5XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The service or its database failed.
      summary: Upload a log
      tags:
      - datasets
  /api/v1/datasets/{id}:
    delete:
      description: Answers 409 while a certification uses it.
      operationId: deleteDataset
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "204":
          description: No Content
        "4XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "The request was refused, and nothing was stored."
        "5XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The service or its database failed.
      summary: Delete a dataset
      tags:
      - datasets
    get:
      operationId: getDataset
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Dataset"
          description: OK
        "4XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "The request was refused, and nothing was stored."
        "5XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The service or its database failed.
      summary: Get a dataset's summary
      tags:
      - datasets
  /api/v1/datasets/{id}/content:
    get:
      description: Its sha256 is the digest of exactly these bytes.
      operationId: getDatasetContent
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            text/csv:
              schema:
                type: string
                format: binary
          description: The table.
        "4XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "The request was refused, and nothing was stored."
        "5XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The service or its database failed.
      summary: Download a dataset's canonical CSV
      tags:
      - datasets
  /api/v1/datasets/{id}/download:
    get:
      description: "In this CSV, a label that a spreadsheet would run as a formula\
        \ has an apostrophe in front."
      operationId: downloadDataset
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      - in: query
        name: format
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
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
          description: The table.
        "4XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "The request was refused, and nothing was stored."
        "5XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The service or its database failed.
      summary: "Download a dataset as CSV, JSON or xlsx"
      tags:
      - datasets
  /api/v1/datasets/{id}/model:
    get:
      description: "Observed frequencies, mean rewards and each row's L1 error at\
        \ 95% confidence. The state (end) stands for ending, and (other) for states\
        \ in which the log never acts. As a model, both would be terminal."
      operationId: getEstimatedModel
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            text/csv:
              schema:
                type: string
                format: binary
          description: A model.
        "4XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "The request was refused, and nothing was stored."
        "5XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The service or its database failed.
      summary: Download the estimated model
      tags:
      - datasets
  /api/v1/datasets/{id}/policy:
    get:
      description: For teams without a baseline table. As a baseline it makes the
        guarantee CONDITIONAL.
      operationId: getLoggedPolicy
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            text/csv:
              schema:
                type: string
                format: binary
          description: A policy.
        "4XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "The request was refused, and nothing was stored."
        "5XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The service or its database failed.
      summary: Download the logged action frequencies
      tags:
      - datasets
  /api/v1/gate:
    get:
      description: "Whatever the decision, a caller with access gets 200."
      operationId: askGate
      parameters:
      - description: The SHA-256 of the policy to deploy.
        in: query
        name: policy
        required: true
        schema:
          type: string
      - description: The SHA-256 of the policy that runs now.
        in: query
        name: baseline
        required: true
        schema:
          type: string
      - description: 0.95 by default.
        in: query
        name: minConfidence
        required: false
        schema:
          type: number
          format: double
      - description: The least proven gain. 0 by default.
        in: query
        name: minImprovement
        required: false
        schema:
          type: number
          format: double
      - description: "The guarantees that will do, separated by commas. FINITE_SAMPLE\
          \ by default."
        in: query
        name: guarantees
        required: false
        schema:
          type: string
      - description: "The certificate's greatest age, as in 30d, P30D or a number\
          \ of seconds."
        in: query
        name: maxAge
        required: false
        schema:
          type: string
      - description: The most risk that may have been spent on its data by now.
        in: query
        name: maxRiskSpent
        required: false
        schema:
          type: number
          format: double
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/GateAnswer"
          description: OK
        "4XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "The request was refused, and nothing was stored."
        "5XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The service or its database failed.
      summary: Ask whether a policy may be deployed
      tags:
      - gate
  /api/v1/gate/flagger:
    post:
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
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/GateAnswer"
          description: OK
        "4XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "The request was refused, and nothing was stored."
        "5XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The service or its database failed.
      summary: The gate as a Flagger webhook
      tags:
      - gate
  /api/v1/keys:
    get:
      operationId: listKeys
      parameters:
      - description: The nextCursor of the page before.
        in: query
        name: cursor
        required: false
        schema:
          type: string
      - description: "The most items to return: 50 by default."
        in: query
        name: limit
        required: false
        schema:
          type: integer
          format: int32
          maximum: 500
          minimum: 1
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ListingApiKey"
          description: OK
        "4XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "The request was refused, and nothing was stored."
        "5XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The service or its database failed.
      summary: "List the team's keys, without their secrets"
      tags:
      - access
    post:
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
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ApiKey"
          description: Created
        "4XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "The request was refused, and nothing was stored."
        "5XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The service or its database failed.
      summary: Make an API key
      tags:
      - access
  /api/v1/keys/{id}/revoke:
    post:
      operationId: revokeKey
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ApiKey"
          description: OK
        "4XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "The request was refused, and nothing was stored."
        "5XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The service or its database failed.
      summary: "Revoke a key, at once and on every node"
      tags:
      - access
  /api/v1/models:
    get:
      operationId: listModels
      parameters:
      - description: The nextCursor of the page before.
        in: query
        name: cursor
        required: false
        schema:
          type: string
      - description: "The most items to return: 50 by default."
        in: query
        name: limit
        required: false
        schema:
          type: integer
          format: int32
          maximum: 500
          minimum: 1
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ListingModel"
          description: OK
        "4XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "The request was refused, and nothing was stored."
        "5XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The service or its database failed.
      summary: List models
      tags:
      - models
    post:
      description: "Columns: state, action, next_state, probability, reward and optionally\
        \ error. CRAAM's names work too."
      operationId: uploadModel
      parameters:
      - description: A name for people to recognise it by.
        example: march-export
        in: query
        name: name
        required: false
        schema:
          type: string
          maxLength: 200
          minLength: 0
          pattern: "\\P{Cntrl}*"
      - description: "Store nothing, and show how the file is understood."
        in: query
        name: dryRun
        required: false
        schema:
          type: boolean
      - description: "The text's encoding, where it has no byte-order mark."
        in: query
        name: encoding
        required: false
        schema:
          type: string
      - description: "The decimal mark, where numbers such as 1,234 leave it open."
        in: query
        name: decimal
        required: false
        schema:
          type: string
          enum:
          - POINT
          - COMMA
      - description: How to read a date such as 01/02/2024.
        in: query
        name: dateOrder
        required: false
        schema:
          type: string
          enum:
          - DMY
          - MDY
      - description: "The workbook's sheet: the first by default."
        in: query
        name: sheet
        required: false
        schema:
          type: string
      - description: "The state's column, or several separated by commas."
        in: query
        name: state
        required: false
        schema:
          type: string
      - description: The action's column.
        in: query
        name: action
        required: false
        schema:
          type: string
      - description: "The successor's column, or as many as the state has."
        in: query
        name: nextState
        required: false
        schema:
          type: string
      - description: The probability's column.
        in: query
        name: probability
        required: false
        schema:
          type: string
      - description: The reward's column.
        in: query
        name: reward
        required: false
        schema:
          type: string
      - description: The column of each state and action's L1 error.
        in: query
        name: error
        required: false
        schema:
          type: string
      - description: A retry with the same key and content gives the first upload.
        in: header
        name: Idempotency-Key
        schema:
          type: string
      requestBody:
        content:
          application/octet-stream:
            schema:
              type: string
              format: binary
        description: "The file: CSV, TSV, JSON Lines, a JSON array, Parquet or xlsx,\
          \ plain or in gzip or zip."
        required: true
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Model"
          description: "A dry run: nothing was stored, and there is no id."
        "201":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Model"
          description: Stored.
        "4XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "The request was refused, and nothing was stored."
        "5XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The service or its database failed.
      summary: Upload a model
      tags:
      - models
  /api/v1/models/{id}:
    delete:
      description: Answers 409 while a certification uses it.
      operationId: deleteModel
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "204":
          description: No Content
        "4XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "The request was refused, and nothing was stored."
        "5XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The service or its database failed.
      summary: Delete a model
      tags:
      - models
    get:
      operationId: getModel
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Model"
          description: OK
        "4XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "The request was refused, and nothing was stored."
        "5XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The service or its database failed.
      summary: Get a model's summary
      tags:
      - models
  /api/v1/models/{id}/content:
    get:
      description: Its sha256 is the digest of exactly these bytes.
      operationId: getModelContent
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            text/csv:
              schema:
                type: string
                format: binary
          description: The table.
        "4XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "The request was refused, and nothing was stored."
        "5XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The service or its database failed.
      summary: Download a model's canonical CSV
      tags:
      - models
  /api/v1/models/{id}/download:
    get:
      description: "In this CSV, a label that a spreadsheet would run as a formula\
        \ has an apostrophe in front."
      operationId: downloadModel
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      - in: query
        name: format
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
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
          description: The table.
        "4XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "The request was refused, and nothing was stored."
        "5XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The service or its database failed.
      summary: "Download a model as CSV, JSON or xlsx"
      tags:
      - models
  /api/v1/policies:
    get:
      operationId: listPolicies
      parameters:
      - description: The nextCursor of the page before.
        in: query
        name: cursor
        required: false
        schema:
          type: string
      - description: "The most items to return: 50 by default."
        in: query
        name: limit
        required: false
        schema:
          type: integer
          format: int32
          maximum: 500
          minimum: 1
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ListingPolicy"
          description: OK
        "4XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "The request was refused, and nothing was stored."
        "5XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The service or its database failed.
      summary: List policies
      tags:
      - policies
    post:
      description: "Columns: state, action and optionally probability."
      operationId: uploadPolicy
      parameters:
      - description: A name for people to recognise it by.
        example: march-export
        in: query
        name: name
        required: false
        schema:
          type: string
          maxLength: 200
          minLength: 0
          pattern: "\\P{Cntrl}*"
      - description: "Store nothing, and show how the file is understood."
        in: query
        name: dryRun
        required: false
        schema:
          type: boolean
      - description: "The text's encoding, where it has no byte-order mark."
        in: query
        name: encoding
        required: false
        schema:
          type: string
      - description: "The decimal mark, where numbers such as 1,234 leave it open."
        in: query
        name: decimal
        required: false
        schema:
          type: string
          enum:
          - POINT
          - COMMA
      - description: How to read a date such as 01/02/2024.
        in: query
        name: dateOrder
        required: false
        schema:
          type: string
          enum:
          - DMY
          - MDY
      - description: "The workbook's sheet: the first by default."
        in: query
        name: sheet
        required: false
        schema:
          type: string
      - description: "The state's column, or several separated by commas."
        in: query
        name: state
        required: false
        schema:
          type: string
      - description: The action's column.
        in: query
        name: action
        required: false
        schema:
          type: string
      - description: "The probability's column. Without one, each state has one action."
        in: query
        name: probability
        required: false
        schema:
          type: string
      - description: "Cuts a numeric column of the state into bins, as in age:30,50."
        in: query
        name: bins
        required: false
        schema:
          type: array
          items:
            type: string
      - description: A retry with the same key and content gives the first upload.
        in: header
        name: Idempotency-Key
        schema:
          type: string
      requestBody:
        content:
          application/octet-stream:
            schema:
              type: string
              format: binary
        description: "The file: CSV, TSV, JSON Lines, a JSON array, Parquet or xlsx,\
          \ plain or in gzip or zip."
        required: true
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Policy"
          description: "A dry run: nothing was stored, and there is no id."
        "201":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Policy"
          description: Stored.
        "4XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "The request was refused, and nothing was stored."
        "5XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The service or its database failed.
      summary: Upload a policy
      tags:
      - policies
  /api/v1/policies/{id}:
    delete:
      description: Answers 409 while a certification uses it.
      operationId: deletePolicy
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "204":
          description: No Content
        "4XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "The request was refused, and nothing was stored."
        "5XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The service or its database failed.
      summary: Delete a policy
      tags:
      - policies
    get:
      operationId: getPolicy
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Policy"
          description: OK
        "4XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "The request was refused, and nothing was stored."
        "5XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The service or its database failed.
      summary: Get a policy's summary
      tags:
      - policies
  /api/v1/policies/{id}/content:
    get:
      description: Its sha256 is the digest of exactly these bytes.
      operationId: getPolicyContent
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      responses:
        "200":
          content:
            text/csv:
              schema:
                type: string
                format: binary
          description: The table.
        "4XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "The request was refused, and nothing was stored."
        "5XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The service or its database failed.
      summary: Download a policy's canonical CSV
      tags:
      - policies
  /api/v1/policies/{id}/download:
    get:
      description: "In this CSV, a label that a spreadsheet would run as a formula\
        \ has an apostrophe in front."
      operationId: downloadPolicy
      parameters:
      - in: path
        name: id
        required: true
        schema:
          type: string
      - in: query
        name: format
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
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
          description: The table.
        "4XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "The request was refused, and nothing was stored."
        "5XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The service or its database failed.
      summary: "Download a policy as CSV, JSON or xlsx"
      tags:
      - policies
  /api/v1/signing-keys:
    get:
      description: This needs no API key.
      operationId: listSigningKeys
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ListingSigningKey"
          description: OK
        "4XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "The request was refused, and nothing was stored."
        "5XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The service or its database failed.
      summary: "List the public keys, the active one first"
      tags:
      - evidence
  /api/v1/signing-keys/rotate:
    post:
      description: For the operator.
      operationId: rotateSigningKey
      responses:
        "200":
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/SigningKey"
          description: OK
        "4XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: "The request was refused, and nothing was stored."
        "5XX":
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
          description: The service or its database failed.
      summary: "Retire the signing key, and make a new one"
      tags:
      - evidence
components:
  schemas:
    Advice:
      type: object
      description: "What would help, on a REJECT. These are estimates."
      properties:
        dataFactor:
          type: number
          format: double
          description: "How many times the present data would probably do. Absent\
            \ if none would, and for a model."
        estimatedGain:
          type: number
          format: double
        lacking:
          type: array
          description: Where the lack of data costs most.
          items:
            $ref: "#/components/schemas/DataGap"
        summary:
          type: string
          example: "A gain of about 0.12 is in sight. About 4 times the data, or 8,000\
            \ transitions, would probably prove it."
        transitionsNeeded:
          type: integer
          format: int64
      required:
      - estimatedGain
      - lacking
      - summary
    ApiKey:
      type: object
      description: An API key.
      properties:
        createdAt:
          type: string
          format: date-time
        id:
          type: string
        key:
          type: string
          description: "The secret. It is shown only once, when the key is made."
        name:
          type: string
        revokedAt:
          type: string
          format: date-time
        scopes:
          type: array
          items:
            $ref: "#/components/schemas/Scope"
        team:
          type: string
      required:
      - createdAt
      - id
      - name
      - scopes
      - team
    Assumption:
      type: object
      description: One thing that the guarantee rests on.
      properties:
        code:
          type: string
          example: MARKOV
        text:
          type: string
      required:
      - code
      - text
    Attestation:
      type: object
      description: A DSSE envelope around an in-toto statement whose predicate is
        the certificate. A REJECT is signed too.
      properties:
        payload:
          type: string
        payloadType:
          type: string
          example: application/vnd.in-toto+json
        signatures:
          type: array
          items:
            $ref: "#/components/schemas/Signature"
      required:
      - payload
      - payloadType
      - signatures
    AuditEvent:
      type: object
      description: One act.
      properties:
        action:
          type: string
          example: ALLOWED
        actor:
          type: string
        at:
          type: string
          format: date-time
        id:
          type: string
        subject:
          type: string
          description: The id of what was acted on.
      required:
      - action
      - actor
      - at
      - id
      - subject
    Certificate:
      type: object
      description: "A verdict, its bounds, and everything that they rest on."
      properties:
        advice:
          $ref: "#/components/schemas/Advice"
        assumptions:
          type: array
          items:
            $ref: "#/components/schemas/Assumption"
        baselineReturn:
          $ref: "#/components/schemas/UpperBound"
        baselineSha256:
          type: string
        candidatePolicyId:
          type: string
        candidateReturn:
          $ref: "#/components/schemas/LowerBound"
        candidateSha256:
          type: string
        check:
          $ref: "#/components/schemas/Check"
        closedFormLossBound:
          type: number
          format: double
          description: The paper's loss bound. Only for a model with one reward a
            pair and a discount below 1.
        confidence:
          type: number
          format: double
          example: 0.95
        guarantee:
          $ref: "#/components/schemas/Guarantee"
        improvement:
          $ref: "#/components/schemas/LowerBound"
        inputSha256:
          type: string
          description: The digest of the dataset or model.
        lossBound:
          type: number
          format: double
          description: The most by which the certified policy can trail the true optimum.
        method:
          $ref: "#/components/schemas/Method"
        policyId:
          type: string
          description: "The certified policy: the candidate on ACCEPT, the baseline\
            \ on REJECT."
        policySha256:
          type: string
        reason:
          type: string
          example: "With 95% confidence, the new policy's return exceeds the baseline's\
            \ by at least 0.31."
        returnRange:
          $ref: "#/components/schemas/Range"
        rewardRange:
          $ref: "#/components/schemas/Range"
        riskSpent:
          type: number
          format: double
          description: "The risk of all distinct tests on this data so far, this one\
            \ included."
          example: 0.05
        riskSplit:
          $ref: "#/components/schemas/RiskSplit"
        shadow:
          $ref: "#/components/schemas/Shadow"
        shadowReturn:
          type: number
          format: double
          description: "AUGMENTED_ROBUST's objective: the shadow's estimated return."
        solver:
          $ref: "#/components/schemas/SolverEffort"
        verdict:
          $ref: "#/components/schemas/Verdict"
        warnings:
          type: array
          description: Signs that the log contradicts an assumption.
          items:
            type: string
            description: Signs that the log contradicts an assumption.
      required:
      - assumptions
      - baselineReturn
      - baselineSha256
      - candidatePolicyId
      - candidateReturn
      - candidateSha256
      - check
      - confidence
      - guarantee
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
    Certification:
      type: object
      description: "A job, and its certificate once it has succeeded."
      properties:
        certificate:
          $ref: "#/components/schemas/Certificate"
        createdAt:
          type: string
          format: date-time
        failure:
          type: string
          description: Why the job failed.
        finishedAt:
          type: string
          format: date-time
        id:
          type: string
        progress:
          type: number
          format: double
          description: From 0 to 1.
          example: 1
        request:
          $ref: "#/components/schemas/CertificationRequest"
        revocation:
          $ref: "#/components/schemas/Revocation"
        status:
          $ref: "#/components/schemas/Status"
      required:
      - createdAt
      - id
      - progress
      - request
      - status
    CertificationRequest:
      type: object
      description: What to certify. An unknown field is an error.
      example:
        datasetId: 019b3f0e-5b1c-7a52-9d37-6f1c1f0f6a10
        baselinePolicyId: 019b3f0e-5c40-7c0b-8a11-2a9d7c3e41b7
        discount: 0.9
        rewardRange:
          min: 0
          max: 1
      properties:
        baselinePolicyId:
          type: string
          description: The policy that runs today.
        baselineReturn:
          type: number
          format: double
          description: "The baseline's true return, if it is known. It makes the guarantee\
            \ CONDITIONAL."
          exclusiveMaximum: false
          exclusiveMinimum: false
          maximum: 10000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000
          minimum: -10000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000
        budget:
          type: number
          format: double
          description: "For SOFT_SPIBB: the error-weighted probability that each state\
            \ may move. For COVERED: how bold to be. 1 by default."
          exclusiveMaximum: false
          exclusiveMinimum: false
          maximum: 10000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000
          minimum: 0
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
          type: number
          format: double
          description: The probability that the bounds hold. 0.95 by default.
          exclusiveMaximum: true
          exclusiveMinimum: false
          maximum: 1
          minimum: 0.5
        datasetId:
          type: string
          description: The log. Give this or modelId.
        discount:
          type: number
          format: double
          description: "What a reward one step later is worth. At 1, returnRange is\
            \ required."
          exclusiveMaximum: false
          exclusiveMinimum: false
          maximum: 1
          minimum: 0
        initialDistribution:
          type: object
          additionalProperties:
            type: number
            format: double
            description: "Each start state's probability. By default it comes from\
              \ the episodes, or is uniform over a model's non-terminal states."
          description: "Each start state's probability. By default it comes from the\
            \ episodes, or is uniform over a model's non-terminal states."
        loggedByBaseline:
          type: boolean
          description: "Whether the baseline made the logged decisions, so that it\
            \ gives their propensities. False by default."
        loggerAdapted:
          type: boolean
          description: Whether the logger learned as it went. False by default.
        margin:
          type: number
          format: double
          description: ACCEPT needs improvement.lowerBound above this. 0 by default;
            a negative margin tests non-inferiority.
          exclusiveMaximum: false
          exclusiveMinimum: false
          maximum: 10000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000
          minimum: -10000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000
        method:
          $ref: "#/components/schemas/Method"
        minVisits:
          type: integer
          format: int32
          description: "For SPIBB: an action seen at most this often keeps the baseline's\
            \ probability. 20 by default."
          minimum: 0
        modelId:
          type: string
          description: The model. Give this or datasetId.
        returnRange:
          $ref: "#/components/schemas/Range"
        rewardRange:
          $ref: "#/components/schemas/Range"
        rewards:
          $ref: "#/components/schemas/RewardKind"
        tolerance:
          type: number
          format: double
          description: The largest error allowed in a value. 1e-6 by default.
          exclusiveMaximum: false
          exclusiveMinimum: false
          maximum: 10000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000
          minimum: 0.0000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000001
        uncertainty:
          $ref: "#/components/schemas/Uncertainty"
      required:
      - baselinePolicyId
      - discount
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
    DataGap:
      type: object
      description: "A state and action, with its share of all the uncertainty."
      properties:
        action:
          type: string
        share:
          type: number
          format: double
        state:
          type: string
        visits:
          type: integer
          format: int64
      required:
      - action
      - share
      - state
    Dataset:
      type: object
      description: A log of decisions.
      properties:
        actions:
          type: integer
          format: int32
          example: 4
        bins:
          type: string
          description: How numeric columns were cut into states.
          example: "age:30,50"
        createdAt:
          type: string
          format: date-time
        episodes:
          type: integer
          format: int64
          description: 0 for counts that do not show where episodes begin.
          example: 162
        id:
          type: string
          description: Absent after a dry run.
        name:
          type: string
          example: march-export
        reading:
          $ref: "#/components/schemas/Reading"
        sha256:
          type: string
          description: The SHA-256 of the bytes that /content returns.
        states:
          type: integer
          format: int32
          description: Not counting the labels of terminal states.
          example: 25
        transitions:
          type: integer
          format: int64
          example: 15406
        warnings:
          type: array
          items:
            type: string
      required:
      - actions
      - createdAt
      - episodes
      - name
      - reading
      - sha256
      - states
      - transitions
      - warnings
    FlaggerRequest:
      type: object
      description: Flagger's webhook payload. Its other fields are ignored.
      properties:
        metadata:
          type: object
          additionalProperties:
            type: string
            description: "The terms of GET /gate, and the key as apiKey."
          description: "The terms of GET /gate, and the key as apiKey."
      required:
      - metadata
    GateAnswer:
      type: object
      description: Only ALLOW permits a deployment.
      properties:
        certificationId:
          type: string
        decision:
          type: string
          enum:
          - ALLOW
          - DENY
          - PENDING
        reason:
          type: string
        riskSpent:
          type: number
          format: double
          description: The risk spent on the certificate's data by now.
      required:
      - decision
      - reason
    Guarantee:
      type: string
      enum:
      - FINITE_SAMPLE
      - CONDITIONAL
      - ASYMPTOTIC
    KeyRequest:
      type: object
      description: A key to make.
      properties:
        name:
          type: string
          example: deploy-pipeline
          pattern: "\\P{Cntrl}{1,100}"
        scopes:
          type: array
          items:
            $ref: "#/components/schemas/Scope"
          minItems: 1
        team:
          type: string
          description: The caller's own by default. Only the operator may name another.
          pattern: "[A-Za-z0-9][A-Za-z0-9._-]{0,63}"
      required:
      - name
      - scopes
    ListingApiKey:
      type: object
      description: "One page of a list, newest first."
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/ApiKey"
        nextCursor:
          type: string
          description: Absent on the last page.
      required:
      - items
    ListingAuditEvent:
      type: object
      description: "One page of a list, newest first."
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/AuditEvent"
        nextCursor:
          type: string
          description: Absent on the last page.
      required:
      - items
    ListingCertification:
      type: object
      description: "One page of a list, newest first."
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/Certification"
        nextCursor:
          type: string
          description: Absent on the last page.
      required:
      - items
    ListingDataset:
      type: object
      description: "One page of a list, newest first."
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/Dataset"
        nextCursor:
          type: string
          description: Absent on the last page.
      required:
      - items
    ListingModel:
      type: object
      description: "One page of a list, newest first."
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/Model"
        nextCursor:
          type: string
          description: Absent on the last page.
      required:
      - items
    ListingPolicy:
      type: object
      description: "One page of a list, newest first."
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/Policy"
        nextCursor:
          type: string
          description: Absent on the last page.
      required:
      - items
    ListingSigningKey:
      type: object
      description: "One page of a list, newest first."
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/SigningKey"
        nextCursor:
          type: string
          description: Absent on the last page.
      required:
      - items
    LowerBound:
      type: object
      description: "A proven lower bound, and the estimate, which never decides a\
        \ verdict."
      properties:
        estimate:
          type: number
          format: double
        lowerBound:
          type: number
          format: double
      required:
      - estimate
      - lowerBound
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
    Model:
      type: object
      description: A decision process given as a table. A state without rows is terminal.
      properties:
        actions:
          type: integer
          format: int32
          example: 4
        createdAt:
          type: string
          format: date-time
        id:
          type: string
          description: Absent after a dry run.
        name:
          type: string
          example: simulator
        reading:
          $ref: "#/components/schemas/Reading"
        sha256:
          type: string
          description: The SHA-256 of the bytes that /content returns.
        states:
          type: integer
          format: int32
          example: 25
        transitions:
          type: integer
          format: int32
          example: 360
        warnings:
          type: array
          items:
            type: string
      required:
      - actions
      - createdAt
      - name
      - reading
      - sha256
      - states
      - transitions
      - warnings
    Policy:
      type: object
      description: "A table of state, action and probability."
      properties:
        actions:
          type: integer
          format: int32
          example: 4
        createdAt:
          type: string
          format: date-time
        id:
          type: string
          description: Absent after a dry run.
        name:
          type: string
          example: live-policy
        reading:
          $ref: "#/components/schemas/Reading"
        sha256:
          type: string
          description: The SHA-256 of the bytes that /content returns.
        states:
          type: integer
          format: int32
          example: 25
        warnings:
          type: array
          items:
            type: string
      required:
      - actions
      - createdAt
      - name
      - reading
      - sha256
      - states
      - warnings
    Problem:
      type: object
      description: "What went wrong, as in RFC 9457."
      properties:
        detail:
          type: string
          description: "The first error, with its place."
          example: "Line 3, column reward: \"NaN\" is not a finite number."
        errors:
          type: array
          description: Up to twenty errors.
          items:
            $ref: "#/components/schemas/ProblemError"
        status:
          type: integer
          format: int32
          example: 422
        title:
          type: string
          example: Unprocessable Content
        type:
          type: string
          example: about:blank
      required:
      - detail
      - errors
      - status
      - title
      - type
    ProblemError:
      type: object
      description: "One error, with a pointer for a request or a line and column for\
        \ a file."
      properties:
        column:
          type: string
          description: The column's header.
          example: reward
        detail:
          type: string
          example: '"NaN" is not a finite number.'
        line:
          type: integer
          format: int64
          description: "Counted from 1, the header included."
          example: 3
        pointer:
          type: string
          description: A JSON pointer to the field or parameter.
          example: /discount
      required:
      - detail
    Range:
      type: object
      description: A closed interval.
      properties:
        max:
          type: number
          format: double
          example: 1
        min:
          type: number
          format: double
          example: 0
      required:
      - max
      - min
    Reading:
      type: object
      description: How the file was understood.
      properties:
        columns:
          type: object
          additionalProperties:
            type: string
            description: "For each column found, the headers that it was read from."
          description: "For each column found, the headers that it was read from."
        firstRows:
          type: array
          description: The first rows in their canonical form.
          items:
            type: object
            additionalProperties:
              type: string
              description: The first rows in their canonical form.
            description: The first rows in their canonical form.
        format:
          type: string
          example: "CSV, UTF-8, gzip"
        ignoredColumns:
          type: array
          items:
            type: string
        warnings:
          type: array
          items:
            type: string
      required:
      - columns
      - firstRows
      - format
      - ignoredColumns
      - warnings
    Revocation:
      type: object
      description: "Who withdrew the certificate, when and why. The certificate itself\
        \ stays as it was issued."
      properties:
        at:
          type: string
          format: date-time
        by:
          type: string
        reason:
          type: string
      required:
      - at
      - by
      - reason
    RevokeRequest:
      type: object
      description: Why a certificate is withdrawn.
      properties:
        reason:
          type: string
          example: The log counted refunds twice.
          maxLength: 2000
          minLength: 0
          pattern: "[^\\x00]*"
      required:
      - reason
    RewardKind:
      type: string
      description: What a log's rewards show. ESTIMATED by default.
      enum:
      - ESTIMATED
      - FIXED_PER_PAIR
    RiskSplit:
      type: object
      description: How the uncertainty set shared its risk among the rows and reward
        intervals that it read from the log.
      properties:
        each:
          type: number
          format: double
        intervals:
          type: integer
          format: int32
        risk:
          type: number
          format: double
        rows:
          type: integer
          format: int32
      required:
      - each
      - intervals
      - risk
      - rows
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
      type: object
      description: What a policy on states labelled real|shadow needs in order to
        run.
      properties:
        initialDistribution:
          type: object
          additionalProperties:
            type: number
            format: double
        modelId:
          type: string
        modelSha256:
          type: string
      required:
      - initialDistribution
      - modelId
      - modelSha256
    Signature:
      type: object
      properties:
        keyid:
          type: string
        sig:
          type: string
          description: "DER, in base64."
      required:
      - keyid
      - sig
    SigningKey:
      type: object
      description: "A public key. A retired one signs no more, and still verifies\
        \ what it signed."
      properties:
        createdAt:
          type: string
          format: date-time
        keyid:
          type: string
          description: The SHA-256 of the key's DER form.
        publicKey:
          type: string
          description: PEM.
        retiredAt:
          type: string
          format: date-time
      required:
      - createdAt
      - keyid
      - publicKey
    SolverEffort:
      type: object
      description: "The seconds cover solving and checking, not loading or storing."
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
      required:
      - iterations
      - residual
      - seconds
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
    Uncertainty:
      type: object
      description: The set of processes over which worst cases are taken.
      properties:
        error:
          type: number
          format: double
          description: "An L1 radius for every row. A model needs it unless it has\
            \ an error column, which this overrides."
          exclusiveMaximum: false
          exclusiveMinimum: false
          maximum: 2
          minimum: 0
        set:
          $ref: "#/components/schemas/SetKind"
        support:
          $ref: "#/components/schemas/Support"
    UpperBound:
      type: object
      description: "A proven upper bound, and the estimate, which never decides a\
        \ verdict."
      properties:
        estimate:
          type: number
          format: double
        upperBound:
          type: number
          format: double
      required:
      - estimate
      - upperBound
    Verdict:
      type: string
      enum:
      - ACCEPT
      - REJECT
  securitySchemes:
    key:
      description: An API key or an OIDC token. A service without keys needs none.
      scheme: bearer
      type: http
