# Query parameters and the analyses' routes are added from the code: see DeclaredParameters.
openapi: 3.1.0
info:
  title: Riskset
  description: >-
    Cohorts as append-only logs, and survival analyses that follow them. Every read states the log
    position that it reflects. A refused request changes nothing.
  license: {name: Apache-2.0, identifier: Apache-2.0}
security:
  - token: []
tags:
  - name: Cohorts
  - name: Events
  - name: Ward
  - name: Files
  - name: Feeds
  - name: Analyses
  - name: Reports
  - name: Access
paths:
  /api/v1/cohorts:
    get:
      operationId: listCohorts
      tags: [Cohorts]
      summary: List the cohorts
      responses:
        "200":
          description: The cohorts.
          content:
            application/json:
              schema:
                type: object
                properties:
                  cohorts: {type: array, items: {$ref: "#/components/schemas/Cohort"}}
        default: {$ref: "#/components/responses/Refusal"}
    post:
      operationId: createCohort
      tags: [Cohorts]
      summary: Define a cohort
      requestBody: {$ref: "#/components/requestBodies/Cohort"}
      responses:
        "201": {$ref: "#/components/responses/Cohort"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/cohorts/{cohort}:
    parameters: [{$ref: "#/components/parameters/cohort"}]
    get:
      operationId: readCohort
      tags: [Cohorts]
      summary: Read a cohort's definition and size
      responses:
        "200": {$ref: "#/components/responses/Cohort"}
        default: {$ref: "#/components/responses/Refusal"}
    put:
      operationId: amendCohort
      tags: [Cohorts]
      summary: Amend a definition, without changing the meaning of recorded events
      requestBody: {$ref: "#/components/requestBodies/Cohort"}
      responses:
        "200": {$ref: "#/components/responses/Cohort"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/cohorts/{cohort}/verification:
    parameters: [{$ref: "#/components/parameters/cohort"}]
    get:
      operationId: verifyCohort
      tags: [Cohorts]
      summary: Check the hash chain, the stored rows and the maintained state against a replay
      responses:
        "200":
          description: The verdict.
          content:
            application/json:
              schema:
                type: object
                properties:
                  ok: {type: boolean}
                  position: {type: integer}
                  hash: {type: string}
                  problem: {type: [string, "null"]}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/cohorts/{cohort}/events:
    parameters: [{$ref: "#/components/parameters/cohort"}]
    get:
      operationId: listEvents
      tags: [Events]
      summary: Read the log, dead events included
      responses:
        "200": {$ref: "#/components/responses/Events"}
        default: {$ref: "#/components/responses/Refusal"}
    post:
      operationId: appendEvents
      tags: [Events]
      summary: Append one event or a list, all or nothing
      parameters:
        - name: Idempotency-Key
          in: header
          description: A repeat with the same key and body gives the first answer, and appends nothing.
          schema: {type: string, maxLength: 200}
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
                - {$ref: "#/components/schemas/Event"}
                - {type: array, maxItems: 10000, items: {$ref: "#/components/schemas/Event"}}
            example: {type: outcome, patient: "102", at: "1974-04-10", outcome: death}
      responses:
        "201": {$ref: "#/components/responses/Events"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/cohorts/{cohort}/patients/{patient}:
    parameters:
      - {$ref: "#/components/parameters/cohort"}
      - {name: patient, in: path, required: true, schema: {type: string}}
    get:
      operationId: readPatient
      tags: [Events]
      summary: Read one patient's history, by their id or a former one
      responses:
        "200":
          description: The events in log order, and what the staff did to the record.
          content:
            application/json:
              schema:
                type: object
                properties:
                  position: {type: integer}
                  events: {type: array, items: {$ref: "#/components/schemas/Event"}}
                  patient: {type: string}
                  identifiers: {$ref: "#/components/schemas/Identifiers"}
                  formerIds: {type: array, items: {type: string}}
                  actions: {type: array, items: {$ref: "#/components/schemas/Action"}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/cohorts/{cohort}/patients:
    parameters: [{$ref: "#/components/parameters/cohort"}]
    get:
      operationId: searchPatients
      tags: [Ward]
      summary: Find patients by id or identifier, best first
      responses:
        "200":
          description: The best matches.
          content:
            application/json:
              schema:
                type: object
                properties:
                  patients:
                    type: array
                    items:
                      type: object
                      properties:
                        patient: {type: string}
                        identifiers: {$ref: "#/components/schemas/Identifiers"}
                  total: {type: integer}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/cohorts/{cohort}/patients/{patient}/identifiers:
    parameters:
      - {$ref: "#/components/parameters/cohort"}
      - {name: patient, in: path, required: true, schema: {type: string}}
    put:
      operationId: changeIdentifiers
      tags: [Ward]
      summary: Set some identifiers; null removes one, and changing one needs a reason
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                identifiers: {$ref: "#/components/schemas/Identifiers"}
                reason: {type: string, maxLength: 2000}
      responses:
        "200": {$ref: "#/components/responses/Json"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/cohorts/{cohort}/patients/{patient}/renaming:
    parameters:
      - {$ref: "#/components/parameters/cohort"}
      - {name: patient, in: path, required: true, schema: {type: string}}
    post:
      operationId: renamePatient
      tags: [Ward]
      summary: Correct a patient's id
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [to, reason]
              properties:
                to: {type: string}
                reason: {type: string, maxLength: 2000}
      responses:
        "200": {$ref: "#/components/responses/Action"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/cohorts/{cohort}/patients/{patient}/merger:
    parameters:
      - {$ref: "#/components/parameters/cohort"}
      - {name: patient, in: path, required: true, schema: {type: string}}
    post:
      operationId: mergePatient
      tags: [Ward]
      summary: Join this record to another of the same person
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [into, reason]
              properties:
                into: {type: string}
                reason: {type: string, maxLength: 2000}
      responses:
        "200": {$ref: "#/components/responses/Action"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/cohorts/{cohort}/patients/{patient}/separation:
    parameters:
      - {$ref: "#/components/parameters/cohort"}
      - {name: patient, in: path, required: true, schema: {type: string}}
    post:
      operationId: separatePatient
      tags: [Ward]
      summary: Take back the merger of this record into another
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [reason]
              properties:
                reason: {type: string, maxLength: 2000}
      responses:
        "200": {$ref: "#/components/responses/Action"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/cohorts/{cohort}/patients/{patient}/notes:
    parameters:
      - {$ref: "#/components/parameters/cohort"}
      - {name: patient, in: path, required: true, schema: {type: string}}
    post:
      operationId: addNote
      tags: [Ward]
      summary: Note an unanswered call, or raise a query
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [kind, text]
              properties:
                kind: {type: string, enum: [attempt, query]}
                text: {type: string, maxLength: 2000}
                field: {type: string, description: The covariate that a query asks about.}
                about: {type: integer, description: The position of the event that a query asks about.}
      responses:
        "201": {$ref: "#/components/responses/Json"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/cohorts/{cohort}/notes/{note}/withdrawal:
    parameters:
      - {$ref: "#/components/parameters/cohort"}
      - {name: note, in: path, required: true, schema: {type: string}}
    post:
      operationId: withdrawNote
      tags: [Ward]
      summary: Take back the call attempt at a position
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [reason]
              properties:
                reason: {type: string, maxLength: 2000}
      responses:
        "200": {$ref: "#/components/responses/Action"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/cohorts/{cohort}/schedule:
    parameters: [{$ref: "#/components/parameters/cohort"}]
    get:
      operationId: listVisits
      tags: [Ward]
      summary: List the planned visits
      responses:
        "200":
          description: A page of visits, by patient.
          content:
            application/json:
              schema:
                type: object
                properties:
                  position: {type: integer}
                  "on": {type: string, format: date}
                  visits:
                    type: array
                    items:
                      type: object
                      properties:
                        patient: {type: string}
                        visit: {type: string}
                        due: {type: string, format: date}
                        state: {type: string, enum: [upcoming, due, overdue, done, missed]}
                        opens: {type: string, format: date}
                        closes: {type: string, format: date}
                  next: {type: [integer, "null"], description: "Give it as after for the next page."}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/cohorts/{cohort}/queries:
    parameters: [{$ref: "#/components/parameters/cohort"}]
    get:
      operationId: listQueries
      tags: [Ward]
      summary: List the queries that are not closed, or all of one patient's
      responses:
        "200":
          description: A page of queries. An analyst gets pseudonyms, and no notes.
          content:
            application/json:
              schema:
                type: object
                properties:
                  position: {type: integer}
                  queries:
                    type: array
                    items:
                      type: object
                      properties:
                        query: {type: string}
                        patient: {type: string}
                        cause: {type: string, enum: [asked, unusual, required, not-applicable]}
                        state: {type: string, enum: [open, answered, closed]}
                        field: {type: [string, "null"]}
                        about: {type: [integer, "null"]}
                        raisedAt: {type: string, format: date-time}
                        notes: {type: array, items: {$ref: "#/components/schemas/Action"}}
                  next: {type: [integer, "null"], description: "Give it as after for the next page."}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/cohorts/{cohort}/queries/{query}/answer:
    parameters:
      - {$ref: "#/components/parameters/cohort"}
      - {name: query, in: path, required: true, schema: {type: string}}
    post:
      operationId: answerQuery
      tags: [Ward]
      summary: Answer a query
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [text]
              properties:
                text: {type: string, maxLength: 2000}
      responses:
        "200": {$ref: "#/components/responses/Action"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/cohorts/{cohort}/queries/{query}/closure:
    parameters:
      - {$ref: "#/components/parameters/cohort"}
      - {name: query, in: path, required: true, schema: {type: string}}
    post:
      operationId: closeQuery
      tags: [Ward]
      summary: Close a query
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [text]
              properties:
                text: {type: string, maxLength: 2000}
      responses:
        "200": {$ref: "#/components/responses/Action"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/cohorts/{cohort}/stream:
    parameters: [{$ref: "#/components/parameters/cohort"}]
    get:
      operationId: streamPositions
      tags: [Events]
      summary: Hear of the log's position, at once and whenever it moves
      responses:
        "200":
          description: 'Server-sent events, each {"position": n}.'
          content:
            text/event-stream: {schema: {type: string}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/cohorts/{cohort}/rows:
    parameters: [{$ref: "#/components/parameters/cohort"}]
    get:
      operationId: listRows
      tags: [Analyses]
      summary: Read the (start, stop] rows that the analyses use
      responses:
        "200":
          description: The rows.
          content:
            application/json:
              schema:
                type: object
                properties:
                  position: {type: integer}
                  rows: {type: array, items: {$ref: "#/components/schemas/Row"}}
            text/csv: {schema: {type: string}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/cohorts/{cohort}/analyses/{name}:
    parameters: [{$ref: "#/components/parameters/cohort"}]
    get:
      operationId: analysis
      tags: [Analyses]
      responses:
        "200":
          description: The answer, with an ETag.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Answer"}}
            text/csv: {schema: {type: string}}
            image/svg+xml: {schema: {type: string}}
            image/png: {schema: {type: string, format: binary}}
        "304": {description: The answer that If-None-Match names still holds.}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/cohorts/{cohort}/imports:
    parameters: [{$ref: "#/components/parameters/cohort"}]
    post:
      operationId: importFile
      tags: [Files]
      summary: Import a file
      parameters:
        - {name: Prefer, in: header, schema: {type: string, enum: [respond-async]}}
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              required: [file, mapping]
              properties:
                file: {type: string, format: binary}
                mapping: {$ref: "#/components/schemas/Mapping", description: "For a FHIR export, a FhirMapping takes its place."}
      responses:
        "200":
          description: What was stored or, in a dry run, would be.
          content:
            application/json: {schema: {$ref: "#/components/schemas/ImportReport"}}
        "202": {description: It runs in the background. Poll the Location.}
        default: {$ref: "#/components/responses/Refusal"}
    get:
      operationId: listImports
      tags: [Files]
      summary: List the imports that stored something, with their files and mappings
      responses:
        "200": {$ref: "#/components/responses/Json"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/cohorts/{cohort}/imports/jobs/{job}:
    parameters:
      - {$ref: "#/components/parameters/cohort"}
      - {name: job, in: path, required: true, schema: {type: string}}
    get:
      operationId: readImportJob
      tags: [Files]
      summary: Follow a background import; once it is over, its report is here too
      responses:
        "200":
          description: Its progress.
          content:
            application/json:
              schema:
                allOf: [{$ref: "#/components/schemas/ImportReport"}]
                properties:
                  state: {type: string, enum: [waiting, reading, writing, done, refused, interrupted]}
                  done: {type: integer}
                  total: {type: [integer, "null"]}
                  detail: {type: string}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/cohorts/{cohort}/imports/{number}/retraction:
    parameters:
      - {$ref: "#/components/parameters/cohort"}
      - {name: number, in: path, required: true, schema: {type: integer}}
    post:
      operationId: retractImport
      tags: [Files]
      summary: Take a whole import back
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [reason], properties: {reason: {type: string}}}
      responses:
        "200": {$ref: "#/components/responses/Json"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/imports/preview:
    post:
      operationId: previewFile
      tags: [Files]
      summary: Propose a definition and a mapping for a file
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              required: [file]
              properties:
                file: {type: string, format: binary}
                dictionary: {type: string, format: binary, description: "For a REDCap export, the project's data dictionary."}
                format: {type: object, description: As in a mapping.}
                answers: {type: object, additionalProperties: {type: string}, description: The value of a choice for each question's id.}
      responses:
        "200":
          description: What the file suggests.
          content:
            application/json:
              schema:
                type: object
                properties:
                  columns: {type: array, items: {type: string}}
                  rows: {type: array, items: {type: array, items: {type: string}}}
                  rowCount: {type: integer}
                  contents: {type: array, items: {type: object}}
                  sheets: {type: array, items: {type: string}}
                  resources:
                    type: array
                    description: Only for FHIR. Each type of resource, with its commonest codes.
                    items:
                      type: object
                      properties:
                        resource: {type: string}
                        count: {type: integer}
                        codes:
                          type: array
                          items: {$ref: "#/components/schemas/CodeCount"}
                  definition: {$ref: "#/components/schemas/Cohort"}
                  mapping: {$ref: "#/components/schemas/Mapping", description: "For a FHIR export, a FhirMapping takes its place."}
                  questions: {type: array, items: {$ref: "#/components/schemas/FileQuestion"}}
                  decisions: {type: array, items: {$ref: "#/components/schemas/FileQuestion"}}
                  unused: {type: array, items: {type: object, properties: {column: {type: string}, reason: {type: string}}}}
                  trial:
                    description: A dry run into the proposed cohort, once the mapping is whole.
                    oneOf: [{$ref: "#/components/schemas/ImportReport"}, {type: "null"}]
                  notes: {type: array, items: {type: string}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/cohorts/{cohort}/erasures:
    parameters: [{$ref: "#/components/parameters/cohort"}]
    post:
      operationId: erasePatient
      tags: [Access]
      summary: Remove what identifies a patient
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [patient, reason], properties: {patient: {type: string}, reason: {type: string}}}
      responses:
        "200": {$ref: "#/components/responses/Json"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/cohorts/{cohort}/erasures/lifts:
    parameters: [{$ref: "#/components/parameters/cohort"}]
    post:
      operationId: liftErasure
      tags: [Access]
      summary: Let an erased id be enrolled again, as a new patient
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [patient, reason], properties: {patient: {type: string}, reason: {type: string}}}
      responses:
        "200": {$ref: "#/components/responses/Json"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/cohorts/{cohort}/maps/{category}:
    parameters:
      - {$ref: "#/components/parameters/cohort"}
      - {name: category, in: path, required: true, schema: {type: string}, example: region}
    get:
      operationId: readMap
      tags: [Cohorts]
      summary: Say how a category's map fits its levels
      responses:
        "200": {$ref: "#/components/responses/Json"}
        default: {$ref: "#/components/responses/Refusal"}
    put:
      operationId: giveMap
      tags: [Cohorts]
      summary: Give a category a map, in place of any that it has
      parameters:
        - {name: property, in: query, required: true, schema: {type: string}, description: The property of a feature that names its area.}
        - {name: source, in: query, schema: {type: string}, description: The credit to print under the map.}
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, description: "A GeoJSON FeatureCollection of polygons, in WGS 84."}
      responses:
        "200": {$ref: "#/components/responses/Json"}
        default: {$ref: "#/components/responses/Refusal"}
    delete:
      operationId: deleteMap
      tags: [Cohorts]
      summary: Delete a category's map
      responses:
        "204": {description: Deleted.}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/cohorts/{cohort}/reports:
    parameters: [{$ref: "#/components/parameters/cohort"}]
    get:
      operationId: listReports
      tags: [Reports]
      summary: List the reports
      responses:
        "200": {$ref: "#/components/responses/Json"}
        default: {$ref: "#/components/responses/Refusal"}
    post:
      operationId: defineReport
      tags: [Reports]
      summary: Define a report
      requestBody: {$ref: "#/components/requestBodies/Report"}
      responses:
        "201": {$ref: "#/components/responses/Json"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/cohorts/{cohort}/reports/{report}:
    parameters: [{$ref: "#/components/parameters/cohort"}, {$ref: "#/components/parameters/report"}]
    get:
      operationId: readReport
      tags: [Reports]
      summary: Read a definition
      responses:
        "200": {$ref: "#/components/responses/Json"}
        default: {$ref: "#/components/responses/Refusal"}
    put:
      operationId: amendReport
      tags: [Reports]
      summary: Replace a definition, leaving its editions as they are
      requestBody: {$ref: "#/components/requestBodies/Report"}
      responses:
        "200": {$ref: "#/components/responses/Json"}
        default: {$ref: "#/components/responses/Refusal"}
    delete:
      operationId: deleteReport
      tags: [Reports]
      summary: Delete a report that has no edition
      responses:
        "204": {description: Deleted.}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/cohorts/{cohort}/reports/{report}/editions:
    parameters: [{$ref: "#/components/parameters/cohort"}, {$ref: "#/components/parameters/report"}]
    get:
      operationId: listEditions
      tags: [Reports]
      summary: List the editions and their notices, newest first
      responses:
        "200": {$ref: "#/components/responses/Json"}
        default: {$ref: "#/components/responses/Refusal"}
    post:
      operationId: issueEdition
      tags: [Reports]
      summary: Freeze an edition at the present position
      requestBody:
        required: false
        content:
          application/json:
            schema:
              type: object
              properties:
                comment: {type: string, maxLength: 2000, description: "The author's words on this edition, which open it."}
      responses:
        "201": {$ref: "#/components/responses/Json"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/cohorts/{cohort}/reports/{report}/editions/{edition}:
    parameters: [{$ref: "#/components/parameters/cohort"}, {$ref: "#/components/parameters/report"}, {$ref: "#/components/parameters/edition"}]
    get:
      operationId: readEdition
      tags: [Reports]
      summary: Read an edition
      responses:
        "200":
          description: The edition, less what the caller's role withholds.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Edition"}}
            text/html: {}
            application/pdf: {}
            application/vnd.openxmlformats-officedocument.wordprocessingml.document: {}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/cohorts/{cohort}/reports/{report}/editions/{edition}/verification:
    parameters: [{$ref: "#/components/parameters/cohort"}, {$ref: "#/components/parameters/report"}, {$ref: "#/components/parameters/edition"}]
    get:
      operationId: recomputeEdition
      tags: [Reports]
      summary: Recompute an edition from the log, and say whether it is the same
      responses:
        "200": {$ref: "#/components/responses/Json"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/sources:
    get:
      operationId: listSources
      tags: [Feeds]
      summary: List the sources that the operator has declared
      responses:
        "200":
          description: Their names and kinds.
          content:
            application/json: {schema: {type: object, properties: {sources: {type: array, items: {type: object, properties: {name: {type: string}, kind: {type: string, enum: [folder, redcap, fhir]}}}}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/cohorts/{cohort}/feeds:
    parameters: [{$ref: "#/components/parameters/cohort"}]
    get:
      operationId: listFeeds
      tags: [Feeds]
      summary: List the feeds
      responses:
        "200":
          description: The feeds.
          content:
            application/json: {schema: {type: object, properties: {feeds: {type: array, items: {$ref: "#/components/schemas/Feed"}}}}}
        default: {$ref: "#/components/responses/Refusal"}
    post:
      operationId: defineFeed
      tags: [Feeds]
      summary: Define a feed, from a source and a mapping
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/Feed"}}
      responses:
        "201":
          description: The feed.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Feed"}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/cohorts/{cohort}/feeds/{feed}:
    parameters: [{$ref: "#/components/parameters/cohort"}, {$ref: "#/components/parameters/feed"}]
    get:
      operationId: readFeed
      tags: [Feeds]
      summary: Read a feed, and how it stands
      responses:
        "200":
          description: The feed.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Feed"}}
        default: {$ref: "#/components/responses/Refusal"}
    put:
      operationId: changeFeed
      tags: [Feeds]
      summary: Change the fields that are sent, or pause or resume a feed
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/Feed"}}
      responses:
        "200":
          description: The feed.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Feed"}}
        default: {$ref: "#/components/responses/Refusal"}
    delete:
      operationId: deleteFeed
      tags: [Feeds]
      summary: Delete a feed and its runs, leaving its imports
      responses:
        "204": {description: Deleted.}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/cohorts/{cohort}/feeds/{feed}/runs:
    parameters: [{$ref: "#/components/parameters/cohort"}, {$ref: "#/components/parameters/feed"}]
    get:
      operationId: listFeedRuns
      tags: [Feeds]
      summary: List the runs, newest first
      responses:
        "200":
          description: The runs.
          content:
            application/json: {schema: {type: object, properties: {runs: {type: array, items: {$ref: "#/components/schemas/FeedRun"}}}}}
        default: {$ref: "#/components/responses/Refusal"}
    post:
      operationId: runFeed
      tags: [Feeds]
      summary: Run a feed now
      responses:
        "202":
          description: It is queued. Poll the Location.
          content:
            application/json: {schema: {$ref: "#/components/schemas/FeedRun"}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/cohorts/{cohort}/feeds/{feed}/runs/{run}:
    parameters: [{$ref: "#/components/parameters/cohort"}, {$ref: "#/components/parameters/feed"}, {name: run, in: path, required: true, schema: {type: integer}}]
    get:
      operationId: readFeedRun
      tags: [Feeds]
      summary: Read a run, with its files
      responses:
        "200":
          description: The run.
          content:
            application/json: {schema: {$ref: "#/components/schemas/FeedRun"}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/cohorts/{cohort}/feeds/{feed}/files:
    parameters: [{$ref: "#/components/parameters/cohort"}, {$ref: "#/components/parameters/feed"}]
    get:
      operationId: listOpenFeedFiles
      tags: [Feeds]
      summary: List the files that nobody has dealt with
      responses:
        "200":
          description: The files.
          content:
            application/json: {schema: {type: object, properties: {files: {type: array, items: {$ref: "#/components/schemas/FeedFile"}}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/cohorts/{cohort}/feeds/{feed}/files/{file}:
    parameters: [{$ref: "#/components/parameters/cohort"}, {$ref: "#/components/parameters/feed"}, {name: file, in: path, required: true, schema: {type: integer}}]
    get:
      operationId: readFeedFile
      tags: [Feeds]
      summary: Read a file's report, or its problems as a table
      responses:
        "200":
          description: The file.
          content:
            application/json: {schema: {$ref: "#/components/schemas/FeedFile"}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/cohorts/{cohort}/feeds/{feed}/dismissals:
    parameters: [{$ref: "#/components/parameters/cohort"}, {$ref: "#/components/parameters/feed"}]
    post:
      operationId: dismissFeedFiles
      tags: [Feeds]
      summary: Accept that some files stay as they are
      requestBody:
        required: true
        content:
          application/json: {schema: {type: object, required: [files], properties: {files: {type: array, items: {type: integer}}}}}
      responses:
        "200":
          description: The files that are still open.
          content:
            application/json: {schema: {type: object, properties: {files: {type: array, items: {$ref: "#/components/schemas/FeedFile"}}}}}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/tokens:
    get:
      operationId: listTokens
      tags: [Access]
      summary: List the tokens
      responses:
        "200": {$ref: "#/components/responses/Json"}
        default: {$ref: "#/components/responses/Refusal"}
    post:
      operationId: issueToken
      tags: [Access]
      summary: Issue a token, which is shown this once
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Account"}
      responses:
        "201": {$ref: "#/components/responses/Json"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/tokens/{id}:
    parameters: [{name: id, in: path, required: true, schema: {type: string}}]
    delete:
      operationId: revokeToken
      tags: [Access]
      summary: Revoke a token
      responses:
        "204": {description: Done.}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/institution:
    get:
      operationId: readInstitution
      tags: [Reports]
      summary: Read the name that heads new editions, and whether there is a logo
      responses:
        "200": {$ref: "#/components/responses/Json"}
        default: {$ref: "#/components/responses/Refusal"}
    put:
      operationId: nameInstitution
      tags: [Reports]
      summary: Set the name that heads new editions
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                name: {type: [string, "null"], maxLength: 200, description: Null removes it.}
      responses:
        "200": {$ref: "#/components/responses/Json"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/institution/logo:
    get:
      operationId: readLogo
      tags: [Reports]
      summary: Read the logo that heads new editions
      responses:
        "200":
          description: The logo as it is stored.
          content:
            image/png: {schema: {type: string, format: binary}}
        default: {$ref: "#/components/responses/Refusal"}
    put:
      operationId: replaceLogo
      tags: [Reports]
      summary: Set the logo, from a PNG or a JPEG of up to 2 MB and 4,000 pixels a side
      requestBody:
        required: true
        content:
          application/octet-stream: {schema: {type: string, format: binary}}
      responses:
        "200": {$ref: "#/components/responses/Json"}
        default: {$ref: "#/components/responses/Refusal"}
    delete:
      operationId: removeLogo
      tags: [Reports]
      summary: Issue new editions without a logo
      responses:
        "204": {description: Removed.}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/users:
    get:
      operationId: listUsers
      tags: [Access]
      summary: List the people
      responses:
        "200": {$ref: "#/components/responses/Json"}
        default: {$ref: "#/components/responses/Refusal"}
    post:
      operationId: createUser
      tags: [Access]
      summary: Add a person
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Account"}
      responses:
        "201": {$ref: "#/components/responses/Json"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/users/{id}:
    parameters: [{name: id, in: path, required: true, schema: {type: string}}]
    put:
      operationId: changeUser
      tags: [Access]
      summary: Change rights or a password, or disable someone
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Account"}
      responses:
        "200": {$ref: "#/components/responses/Json"}
        default: {$ref: "#/components/responses/Refusal"}
  /api/v1/access:
    get:
      operationId: searchAccess
      tags: [Access]
      summary: Search the record of access, newest first
      responses:
        "200": {$ref: "#/components/responses/Json"}
        default: {$ref: "#/components/responses/Refusal"}
components:
  securitySchemes:
    token: {type: http, scheme: bearer}
  parameters:
    cohort: {name: cohort, in: path, required: true, schema: {type: string}, example: heart}
    feed: {name: feed, in: path, required: true, schema: {type: string}}
    report: {name: report, in: path, required: true, schema: {type: string}}
    edition: {name: edition, in: path, required: true, schema: {type: integer}}
  requestBodies:
    Report:
      required: true
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Report"}
          example: {id: weekly, title: Weekly report, schedule: 0 7 * * MON, sections: [{title: Survival, analysis: "kaplan-meier?by=surgery"}]}
    Cohort:
      required: true
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Cohort"}
          example:
            id: ward
            covariates: [{name: sex, type: category, levels: [F, M]}, {name: age, type: number}]
            outcomes: [{name: death, terminal: true}]
  responses:
    Json:
      description: Done. The manual lists the fields.
      content:
        application/json: {schema: {type: object}}
    Refusal:
      description: >-
        400 malformed, 401 no valid token, 403 not allowed, 404, 409 contradicts what is recorded,
        413 past a limit, 422 not valid for this cohort, 429 too many requests, 503 try again.
      content:
        application/problem+json:
          schema:
            type: object
            properties:
              title: {type: string}
              status: {type: integer}
              detail: {type: string, description: The cause and the remedy.}
              problems: {type: array, items: {$ref: "#/components/schemas/Problem"}}
    Cohort:
      description: The cohort.
      content:
        application/json: {schema: {$ref: "#/components/schemas/Cohort"}}
    Action:
      description: The action, as the log has it.
      content:
        application/json: {schema: {$ref: "#/components/schemas/Action"}}
    Events:
      description: Events in log order.
      content:
        application/json:
          schema:
            type: object
            properties:
              position: {type: integer}
              events: {type: array, items: {$ref: "#/components/schemas/Event"}}
  schemas:
    CodeCount:
      type: object
      description: A code of a FHIR export, and how many resources have it.
      properties: {code: {type: string}, display: {type: string}, count: {type: integer}, unit: {type: [string, "null"]}}
    Report:
      type: object
      required: [id]
      properties:
        id: {type: string}
        title: {type: string}
        language: {type: string, enum: [en, pt, pt-BR]}
        template: {type: string, enum: [cohort, bulletin], description: "Gives the first sections, and a title."}
        schedule: {type: [string, "null"], description: "Cron's five fields, in the cohort's time zone."}
        recipients: {type: array, items: {type: string}}
        revision: {type: string, description: "Sent back, a change is refused if the report has changed since."}
        sites: {type: array, items: {type: string}}
        sections:
          type: array
          items:
            type: object
            required: [title]
            properties:
              title: {type: string}
              analysis: {type: string, description: Empty or absent in a section that is only text.}
              text: {type: string, maxLength: 10000, description: "The author's own text. A blank line starts a paragraph."}
              show: {type: array, items: {type: string}}
    Edition:
      type: object
      properties:
        edition: {type: integer}
        position: {type: integer}
        hash: {type: string}
        issuedOn: {type: [string, "null"], description: The day that its sections take as today.}
        version: {type: string}
        institution: {type: [string, "null"], description: The institution's name when the edition was issued.}
        comment: {type: [string, "null"]}
        methods: {type: string}
        feedWarnings: {type: array, items: {type: string}, description: The troubles of the feeds when it was issued.}
        sections:
          type: array
          items:
            type: object
            properties:
              title: {type: string}
              text: {type: string}
              result: {$ref: "#/components/schemas/Answer"}
              problem: {type: [string, "null"], description: "Why the result is null, unless the section is only text."}
        since:
          type: [object, "null"]
          properties:
            edition: {type: integer}
            position: {type: integer}
            changes:
              type: array
              items:
                type: object
                properties:
                  section: {type: integer}
                  label: {type: string}
                  previous: {type: [number, "null"]}
                  value: {type: [number, "null"]}
                  followUp: {type: [integer, "null"]}
                  late: {type: [integer, "null"]}
                  corrections: {type: [integer, "null"]}
                  method: {type: [number, "null"], description: The part that comes from a corrected method.}
    Feed:
      type: object
      description: A new feed needs a source and a mapping.
      properties:
        id: {type: string, description: By default the source's name.}
        source: {type: string}
        mapping: {type: object, description: As for an import.}
        schedule: {type: [string, "null"], description: Five cron fields in the cohort's time zone.}
        onProblem: {type: string, enum: [refuse, skip]}
        onConflict: {type: string, enum: [refuse, correct]}
        silentAfterHours: {type: [integer, "null"], description: By default it follows from the schedule.}
        recipients: {type: array, items: {type: string}}
        language: {type: string, enum: [en, pt, pt-BR]}
        paused: {type: boolean}
        revision: {type: string, description: "Sent back, a change is refused if the feed has changed since."}
        owner: {type: [string, "null"], readOnly: true}
        nextDue: {type: [string, "null"], readOnly: true}
        arrivedAt: {type: [string, "null"], readOnly: true, description: When it last appended an event.}
        silentAt: {type: [string, "null"], readOnly: true}
        troubles: {type: array, readOnly: true, items: {$ref: "#/components/schemas/FeedTrouble"}}
        lastRun: {readOnly: true, oneOf: [{$ref: "#/components/schemas/FeedRun"}, {type: "null"}]}
        notices: {type: array, readOnly: true, items: {type: object}}
        warnings: {type: array, readOnly: true, items: {type: string}}
    FeedTrouble:
      type: string
      enum: [no-owner, retracted, paused, failing, overdue, silent, refused, left-out]
    FeedRun:
      type: object
      properties:
        run: {type: integer}
        state: {type: string, enum: [waiting, running, done, failed, interrupted]}
        requestedBy: {type: [string, "null"], description: Null if the schedule started it.}
        dryRun: {type: boolean}
        retry: {type: boolean}
        attempt: {type: integer}
        queuedAt: {type: string}
        startedAt: {type: [string, "null"]}
        endedAt: {type: [string, "null"]}
        failure: {type: [string, "null"]}
        notes: {type: array, items: {type: string}}
        totals:
          type: object
          properties:
            files: {type: integer}
            refused: {type: integer}
            appended: {type: integer}
            enrolled: {type: integer}
            skipped: {type: integer}
        files: {type: array, items: {$ref: "#/components/schemas/FeedFile"}, description: Only when one run is read.}
    FeedFile:
      type: object
      properties:
        file: {type: integer}
        run: {type: integer}
        name: {type: string}
        state: {type: string, enum: [imported, unchanged, refused, retracted]}
        open: {type: boolean}
        import: {type: [integer, "null"]}
        rows: {type: integer}
        appended: {type: integer}
        enrolled: {type: integer}
        skipped: {type: integer}
        report:
          description: Only when one file is read. It is null once an erasure or its age has removed it.
          oneOf: [{$ref: "#/components/schemas/ImportReport"}, {type: "null"}]
    Account:
      type: object
      properties:
        id: {type: string, readOnly: true}
        name: {type: string}
        role: {type: string, enum: [viewer, analyst, recorder, admin]}
        cohorts: {type: array, items: {type: string}}
        sites: {type: array, items: {type: string}}
        password: {type: string, writeOnly: true, description: A person's.}
        disabled: {type: boolean}
        expiresAt: {type: [string, "null"], format: date-time, description: A token's.}
    Time:
      type: [string, number]
      description: An ISO date on the date clock, a decimal on the number clock.
    Values:
      type: object
      additionalProperties: {type: [number, string, array, "null"], items: {type: string}}
    Identifiers:
      type: object
      additionalProperties: {type: [string, "null"], maxLength: 200}
    Action:
      type: object
      properties:
        position: {type: integer}
        type: {type: string, enum: [identifiers, note, renaming, merger, separation]}
        patient: {type: string}
        identifiers: {$ref: "#/components/schemas/Identifiers"}
        kind: {type: string, enum: [attempt, query, answer, closure, withdrawal]}
        text: {type: string}
        about: {type: [integer, "null"]}
        field: {type: [string, "null"]}
        from: {type: string}
        to: {type: string}
        with: {type: string, description: The other record of a merger or a separation.}
        kept: {type: boolean, description: Whether this record goes on after a merger.}
        reason: {type: string}
        recordedAt: {type: string, format: date-time}
        recordedBy: {type: string}
    Cohort:
      type: object
      required: [id, outcomes]
      properties:
        id: {type: string, pattern: "^[a-z0-9][a-z0-9-]{0,62}$"}
        name: {type: string}
        description: {type: [string, "null"]}
        clock: {type: string, enum: [date, number], default: date}
        unit: {type: string, enum: [days, weeks, months, years], default: days}
        followUp: {type: string, enum: [active, passive], default: active}
        timeZone: {type: string, default: UTC}
        covariates:
          type: array
          items:
            type: object
            required: [name, type]
            properties:
              name: {type: string}
              type: {type: string, enum: [number, category, choices, date, text, formula, band, baseline]}
              label: {type: [string, "null"]}
              min: {type: [number, "null"]}
              max: {type: [number, "null"]}
              levels: {type: array, items: {type: string}}
              of: {type: string}
              cuts: {type: array, items: {type: [number, string]}}
              closed: {type: string, enum: [right, left], default: right}
              expression: {type: string, maxLength: 500}
              unit: {type: string}
              help: {type: string}
              usual: {type: array, items: {type: number}, minItems: 2, maxItems: 2}
              labels: {type: object, additionalProperties: {type: string}}
              showIf: {type: array, items: {type: string}}
        outcomes:
          type: array
          items:
            type: object
            required: [name, terminal]
            properties:
              name: {type: string}
              label: {type: [string, "null"]}
              terminal: {type: boolean}
        population:
          type: array
          items:
            type: object
            required: [size]
            properties:
              size: {type: number}
            additionalProperties: {type: string}
        minimumCell: {type: integer, default: 5}
        contactDays: {type: [integer, "null"]}
        originLabel: {type: string, description: "What happens at the origin, for sentences and axes: diagnosis, as in months since diagnosis."}
        identifiers:
          type: array
          items:
            type: object
            required: [name, kind]
            properties:
              name: {type: string}
              label: {type: [string, "null"]}
              kind: {type: string, enum: [name, phone, text, cpf, cns, nhs]}
              unique: {type: boolean, default: false}
        forms:
          type: array
          items:
            type: object
            required: [name]
            properties:
              name: {type: string}
              label: {type: [string, "null"]}
              fields: {type: array, items: {type: string}}
              required: {type: array, items: {type: string}}
        visits:
          type: array
          items:
            type: object
            required: [name, day]
            properties:
              name: {type: string}
              label: {type: [string, "null"]}
              day: {type: integer}
              every: {type: [integer, "null"]}
              before: {type: integer, default: 0}
              after: {type: integer, default: 0}
              form: {type: [string, "null"]}
        position: {type: integer, readOnly: true, description: "Sent back, a change is refused if the definition has changed since."}
        patients: {type: integer, readOnly: true}
        feedWarnings:
          type: array
          readOnly: true
          description: One for each feed whose data may be stale or incomplete.
          items: {type: object, properties: {feed: {type: string}, trouble: {$ref: "#/components/schemas/FeedTrouble"}, message: {type: string}}}
    Event:
      type: object
      required: [type]
      properties:
        type:
          type: string
          description: >-
            entry, change, contact, outcome, exit or retraction. The log also holds events of the
            whole cohort, such as definition, and the types of Action.
        patient: {type: [string, "null"], maxLength: 200}
        at: {$ref: "#/components/schemas/Time"}
        origin: {$ref: "#/components/schemas/Time"}
        born: {$ref: "#/components/schemas/Time"}
        site: {type: string}
        covariates: {$ref: "#/components/schemas/Values"}
        identifiers: {$ref: "#/components/schemas/Identifiers"}
        visit: {type: string, description: The planned visit that this event does.}
        outcome: {type: string}
        after: {$ref: "#/components/schemas/Time"}
        target: {type: integer, description: The position that a retraction withdraws.}
        replaces: {type: integer, description: The position that this event corrects.}
        reason: {type: string, maxLength: 2000}
        basedOn: {type: integer, writeOnly: true, description: Refuse if the patient has a later event.}
        position: {type: integer, readOnly: true}
        recordedAt: {type: string, format: date-time, readOnly: true}
        recordedBy: {type: string, readOnly: true}
        import: {type: [integer, "null"], readOnly: true}
        retractedBy: {type: [integer, "null"], readOnly: true}
    Row:
      type: object
      properties:
        patient: {type: string}
        start: {type: number}
        stop: {type: number}
        status: {type: integer, enum: [0, 1, 2]}
        outcome: {type: [string, "null"]}
        after: {type: [number, "null"]}
        site: {type: [string, "null"]}
        covariates: {$ref: "#/components/schemas/Values"}
        state: {type: string, description: "The row's state. Only with states or transition."}
        to: {type: [string, "null"], description: "The state entered at the stop, if any. Only with states or transition."}
    Answer:
      type: object
      description: The fields of every answer. Each analysis adds its own.
      additionalProperties: true
      properties:
        cohort: {type: string}
        analysis: {type: string}
        position: {type: integer}
        computed: {type: string, enum: [cached, incremental, full]}
        reading: {type: array, items: {type: string}, description: "Short sentences that read the answer out, in the language of locale or else of Accept-Language. Their wording may change."}
        parameters: {type: object}
        patients: {type: integer}
        events: {type: integer}
        excluded:
          type: object
          properties:
            noFollowUp: {type: integer}
            where: {type: integer}
            missing: {type: integer}
            inexact: {type: integer}
            noEvent: {type: integer, description: "Under truncation, the patients without the event."}
            events: {type: integer, description: The events on rows that are left out.}
        warnings:
          type: array
          items:
            type: object
            properties:
              code: {type: string}
              message: {type: string}
    Mapping:
      type: object
      required: [layout]
      properties:
        layout: {type: string, enum: [patients, visits, intervals, events]}
        patient: {type: string}
        entry: {type: [string, integer], description: "A column, or 0 on the number clock."}
        origin: {type: string}
        born: {type: string}
        site: {type: string}
        at: {type: [string, array], items: {type: string}, description: "Of several columns, a row takes the first that is filled."}
        datedBy: {type: object, additionalProperties: {type: array, items: {type: string}}, description: "Columns of at, each with the covariates that only it dates."}
        atEntry: {type: array, items: {type: string}, description: "The covariates that are values at entry, whatever the date of their row."}
        undated: {type: string, enum: [problem, skip], description: What to do with the values of a visit whose date is blank.}
        start: {type: string}
        end: {type: [string, array], items: {type: string}, description: "Of several columns, the first that is filled."}
        duration:
          type: object
          properties:
            column: {type: string}
            unit: {type: string, enum: [days, weeks, months, years]}
        after: {type: string}
        link: {type: boolean}
        identifiers: {type: object, additionalProperties: {type: string}, description: "The column of each identifier, by its name."}
        newIds: {type: boolean, description: Enrol an id that differs from a known one only by zeros or case.}
        only: {type: object, additionalProperties: {type: [string, number, array]}, description: "The rows to read, by their codes in these columns."}
        status:
          type: object
          properties:
            column: {type: string}
            outcomes: {type: object, additionalProperties: {type: string}}
            censored: {type: array, items: {type: string}}
            lost: {type: array, items: {type: string}}
            lastRow: {type: boolean, description: Every row repeats the patient's final status.}
        outcomeDates: {type: object, additionalProperties: {type: string}}
        switchDates:
          type: array
          items:
            type: object
            properties:
              column: {type: string}
              covariate: {type: string}
              from: {type: [string, number]}
              to: {type: [string, number]}
        covariates: {$ref: "#/components/schemas/CovariateColumns"}
        repeats:
          type: array
          items:
            type: object
            properties:
              at: {type: string}
              covariates: {$ref: "#/components/schemas/CovariateColumns"}
        format:
          type: object
          properties:
            encoding: {type: string}
            separator: {type: string}
            decimal: {type: string, enum: [".", ","]}
            dates: {type: string, enum: [dmy, mdy, ymd]}
            swappedDates: {type: boolean}
            epoch: {type: string, format: date}
            partialDates: {type: string, enum: [middle, first]}
            sheet: {type: [string, array], items: {type: string}}
            header: {type: boolean}
            redcap:
              type: [boolean, array]
              description: Read the file as a REDCap export. A list gives the columns that its dictionary declares.
              items:
                type: object
                required: [name]
                properties:
                  name: {type: string}
                  label: {type: string}
                  instrument: {type: string}
                  type: {type: string, enum: [text, prose, choice, tick, number, comma-number, calculated, date]}
                  codes: {type: object, additionalProperties: {type: string}}
            missing: {type: array, items: {type: string}}
    CovariateColumns:
      type: object
      additionalProperties:
        type: [string, object]
        properties:
          column: {type: string}
          columns: {type: object, additionalProperties: {type: string}, description: "For choices, in place of column: a yes/no column for each level."}
          values: {type: object, additionalProperties: {type: [string, number, "null"]}}
          missing: {type: array, items: {type: string}}
          limits: {type: string, enum: [value, half, missing]}
          unit: {type: string}
    FileQuestion:
      type: object
      properties:
        id: {type: string}
        about: {type: string}
        message: {type: string}
        column: {type: [string, "null"]}
        values: {type: array, items: {type: object, properties: {value: {type: string}, rows: {type: integer}}}}
        choices:
          type: array
          items: {type: object, properties: {value: {type: string}, label: {type: string}, detail: {type: [string, "null"]}}}
        answer: {type: string, description: Only where it is settled.}
    FhirMapping:
      type: object
      required: [layout]
      properties:
        layout: {type: string, enum: [fhir]}
        patient: {type: object, properties: {system: {type: string}}, description: "The identifier that is the patient's id, in place of the Patient's own."}
        entry: {$ref: "#/components/schemas/FhirSelectors"}
        contacts: {$ref: "#/components/schemas/FhirSelectors"}
        outcomes: {type: object, additionalProperties: {$ref: "#/components/schemas/FhirSelectors"}}
        covariates: {type: object, additionalProperties: {$ref: "#/components/schemas/FhirSelector"}}
        site: {$ref: "#/components/schemas/FhirSelector"}
        identifiers: {type: object, additionalProperties: {$ref: "#/components/schemas/FhirSelector"}}
        format: {type: object, properties: {partialDates: {type: string, enum: [middle, first]}}}
        link: {type: boolean}
        newIds: {type: boolean}
    FhirSelectors:
      oneOf: [{$ref: "#/components/schemas/FhirSelector"}, {type: array, items: {$ref: "#/components/schemas/FhirSelector"}}]
    FhirSelector:
      type: object
      properties:
        resource: {type: string, enum: [Patient, Condition, Procedure, Encounter, Observation, Immunization, MedicationRequest, MedicationAdministration]}
        codes: {type: array, items: {type: string}, description: "Each is system|code, where * ends a prefix."}
        field: {type: string, description: "Of a Patient, for a covariate, the site or an identifier."}
        system: {type: string, description: Of the field identifier.}
        url: {type: string, description: Of the field extension.}
        values: {type: object, additionalProperties: {type: [string, number, "null"]}}
        unit: {type: string}
        limits: {type: string, enum: [value, half, missing]}
        from: {type: [string, number]}
        to: {type: [string, number]}
    Problem:
      type: object
      properties:
        sheet: {type: [string, "null"]}
        row: {type: [integer, "null"]}
        column: {type: [string, "null"]}
        value: {type: [string, "null"]}
        patient: {type: [string, "null"]}
        reason: {type: string}
        message: {type: string}
        file: {type: string, description: "Only for FHIR, where row is a line of this file."}
        resource: {type: string, description: "Only for FHIR, such as Condition/17."}
    ImportReport:
      type: object
      properties:
        position: {type: integer}
        import: {type: [integer, "null"]}
        rows: {type: integer}
        appended: {type: integer}
        enrolled: {type: integer}
        corrected: {type: integer}
        problems: {type: array, items: {$ref: "#/components/schemas/Problem"}}
        problemCount: {type: integer}
        causes:
          type: array
          items:
            type: object
            properties:
              count: {type: integer}
              reason: {type: string}
              column: {type: [string, "null"]}
              value: {type: [string, "null"]}
              remedy:
                type: [string, "null"]
                enum: [level, status, missing, limits, unit, decimal, dates, swapped-dates, epoch, partial-dates, sheet, encoding, new-ids, undated, null]
              message: {type: string}
              examples: {type: array, items: {type: object}, description: "The sheet, row and value of the first few."}
        summary:
          type: object
          properties:
            patients: {type: integer}
            outcomes: {type: object, additionalProperties: {type: integer}}
            followUp:
              type: object
              properties: {min: {type: [number, "null"]}, median: {type: [number, "null"]}, max: {type: [number, "null"]}}
            text: {type: string}
        curve: {type: array, items: {type: object}, description: "In a dry run: time, atRisk, censored, estimate, lower and upper."}
        examples: {type: array, items: {type: object}, description: "In a dry run: three patients, each with columns, rows and events."}
        skipped: {type: object, additionalProperties: {type: integer}}
        notes: {type: array, items: {type: string}}
