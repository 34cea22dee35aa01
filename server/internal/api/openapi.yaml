openapi: 3.1.0
info:
  title: Nearword
  version: "1"
  description: The part of Meilisearch's API that Nearword answers. x-action is what a key must allow.
security: [{key: []}]
paths:
  /health:
    get: {summary: Whether the server works, security: [], responses: &object {"200": {$ref: "#/components/responses/Object"}, default: &error {$ref: "#/components/responses/Error"}}}
  /ready:
    get:
      summary: Whether the server is current enough to be sent requests
      security: []
      parameters: [{name: maxWaiting, in: query, schema: {type: integer, minimum: 0, default: 1000}}]
      responses: *object
  /openapi.yaml:
    get: {summary: This file, security: [], responses: &text {"200": {description: Text}, default: *error}}
  /version:
    get: {summary: The build, x-action: version, responses: *object}
  /metrics:
    get: {summary: Metrics in Prometheus's text format, x-action: metrics.get, responses: *text}
  /stats:
    get: {summary: Statistics of every index, x-action: stats.get, responses: *object}
  /snapshots:
    post: {summary: Copy the whole state, x-action: snapshots.create, responses: &accepted {"202": {$ref: "#/components/responses/Receipt"}, default: *error}}
  /indexes:
    get:
      summary: List indexes
      x-action: indexes.get
      parameters: &paging
        - &offset {name: offset, in: query, schema: &count {type: integer, minimum: 0}}
        - &limit {name: limit, in: query, schema: *count}
      responses: &listing {"200": {$ref: "#/components/responses/Listing"}, default: *error}
    post: {summary: Create an index, x-action: indexes.create, requestBody: &indexBody {$ref: "#/components/requestBodies/Index"}, responses: *accepted}
  /indexes/{indexUid}:
    parameters: &index [&uid {name: indexUid, in: path, required: true, schema: {type: string, pattern: "^[A-Za-z0-9_-]{1,512}$"}}]
    get: {summary: Read an index, x-action: indexes.get, responses: *object}
    patch: {summary: Rename an index or change its primary key, x-action: indexes.update, requestBody: *indexBody, responses: *accepted}
    delete: {summary: Delete an index, x-action: indexes.delete, responses: *accepted}
  /indexes/{indexUid}/stats:
    parameters: *index
    get: {summary: Statistics of an index, x-action: stats.get, responses: *object}
  /swap-indexes:
    post:
      summary: Swap or rename indexes, all at once
      x-action: indexes.swap
      requestBody:
        content:
          application/json:
            schema: {type: array, items: {type: object, required: [indexes], properties: {indexes: &strings {type: array, items: &string {type: string}}, rename: &boolean {type: boolean}}}}
      responses: *accepted
  /indexes/{indexUid}/documents:
    parameters: *index
    get:
      summary: List documents
      x-action: documents.get
      parameters:
        - *offset
        - *limit
        - &fields {name: fields, in: query, schema: *string}
        - {name: filter, in: query, schema: *string}
        - {name: sort, in: query, schema: *string}
        - {name: ids, in: query, schema: *string}
      responses: *listing
    post:
      summary: Add or replace documents
      x-action: documents.add
      parameters: &adding
        - {name: primaryKey, in: query, schema: *string}
        - {name: csvDelimiter, in: query, schema: *string}
        - {name: skipCreation, in: query, schema: *boolean}
        - &metadata {name: customMetadata, in: query, schema: *string}
      requestBody: &documents
        content: {application/json: {schema: {type: [array, object]}}, application/x-ndjson: {}, text/csv: {}}
      responses: *accepted
    put: {summary: Add documents or merge their fields, x-action: documents.add, parameters: *adding, requestBody: *documents, responses: *accepted}
    delete: {summary: Delete every document, x-action: documents.delete, parameters: [*metadata], responses: *accepted}
  /indexes/{indexUid}/documents/fetch:
    parameters: *index
    post:
      summary: List documents
      x-action: documents.get
      requestBody:
        content:
          application/json:
            schema: {type: object, properties: {offset: *count, limit: *count, fields: *strings, filter: &filter {type: [string, array]}, sort: *strings, ids: &ids {type: array, items: {type: [string, number]}}}}
      responses: *listing
  /indexes/{indexUid}/documents/{id}:
    parameters: [*uid, {name: id, in: path, required: true, schema: *string}]
    get: {summary: Read a document, x-action: documents.get, parameters: [*fields], responses: *object}
    delete: {summary: Delete a document, x-action: documents.delete, parameters: [*metadata], responses: *accepted}
  /indexes/{indexUid}/documents/delete-batch:
    parameters: *index
    post: {summary: Delete documents by id, x-action: documents.delete, parameters: [*metadata], requestBody: {content: {application/json: {schema: *ids}}}, responses: *accepted}
  /indexes/{indexUid}/documents/delete:
    parameters: *index
    post:
      summary: Delete the documents that pass a filter
      x-action: documents.delete
      parameters: [*metadata]
      requestBody: {content: {application/json: {schema: {type: object, required: [filter], properties: {filter: *filter}}}}}
      responses: *accepted
  /indexes/{indexUid}/settings:
    parameters: *index
    get: {summary: Read the settings, x-action: settings.get, responses: {"200": {description: The settings, content: &settings {application/json: {schema: {$ref: "#/components/schemas/Settings"}}}}, default: *error}}
    patch: {summary: Change settings, x-action: settings.update, requestBody: {content: *settings}, responses: *accepted}
    delete: {summary: Reset every setting, x-action: settings.update, responses: *accepted}
  /indexes/{indexUid}/settings/{setting}:
    parameters: [*uid, {name: setting, in: path, required: true, description: Its name in kebab case, schema: *string}]
    get: {summary: Read one setting, x-action: settings.get, responses: {"200": {description: Its value, content: &value {application/json: {}}}, default: *error}}
    put: {summary: Change one setting, x-action: settings.update, requestBody: {content: *value}, responses: *accepted}
    patch: {summary: The same as PUT, x-action: settings.update, requestBody: {content: *value}, responses: *accepted}
    delete: {summary: Reset one setting, x-action: settings.update, responses: *accepted}
  /indexes/{indexUid}/search:
    parameters: *index
    get:
      summary: Search, with lists joined by commas
      x-action: search
      parameters: [{name: search, in: query, schema: &search {$ref: "#/components/schemas/Search"}}]
      responses: &result {"200": {description: The hits, content: {application/json: {schema: &hits {$ref: "#/components/schemas/Result"}}}}, default: *error}
    post: {summary: Search, x-action: search, requestBody: {content: {application/json: {schema: *search}}}, responses: *result}
  /indexes/{indexUid}/facet-search:
    parameters: *index
    post:
      summary: Find values of a field among the hits
      x-action: search
      requestBody: {content: {application/json: {schema: {allOf: [*search], required: [facetName], properties: {facetName: *string, facetQuery: *string}}}}}
      responses: *object
  /multi-search:
    post:
      summary: Run several searches
      x-action: search
      requestBody:
        content:
          application/json:
            schema: {type: object, required: [queries], properties: {queries: {type: array, items: {allOf: [*search], required: [indexUid], properties: {indexUid: *string}}}}}
      responses:
        "200": {description: A result for each query, content: {application/json: {schema: {type: object, properties: {results: {type: array, items: *hits}}}}}}
        default: *error
  /tasks:
    get:
      summary: List tasks, the newest first
      x-action: tasks.get
      parameters:
        - *limit
        - {name: from, in: query, schema: *count}
        - {name: reverse, in: query, schema: *boolean}
        - &uids {name: uids, in: query, schema: *string}
        - &indexUids {name: indexUids, in: query, schema: *string}
        - &statuses {name: statuses, in: query, schema: *string}
        - &types {name: types, in: query, schema: *string}
        - &canceledBy {name: canceledBy, in: query, schema: *string}
        - &afterEnqueuedAt {name: afterEnqueuedAt, in: query, schema: &time {type: [string, "null"], format: date-time}}
        - &beforeEnqueuedAt {name: beforeEnqueuedAt, in: query, schema: *time}
        - &afterStartedAt {name: afterStartedAt, in: query, schema: *time}
        - &beforeStartedAt {name: beforeStartedAt, in: query, schema: *time}
        - &afterFinishedAt {name: afterFinishedAt, in: query, schema: *time}
        - &beforeFinishedAt {name: beforeFinishedAt, in: query, schema: *time}
      responses: *object
    delete:
      summary: Delete the finished tasks that match the filters
      x-action: tasks.delete
      parameters: &taskFilters [*uids, *indexUids, *statuses, *types, *canceledBy, *afterEnqueuedAt, *beforeEnqueuedAt, *afterStartedAt, *beforeStartedAt, *afterFinishedAt, *beforeFinishedAt]
      responses: &enqueued {"200": {$ref: "#/components/responses/Receipt"}, default: *error}
  /tasks/cancel:
    post: {summary: Cancel the unfinished tasks that match the filters, x-action: tasks.cancel, parameters: *taskFilters, responses: *enqueued}
  /tasks/{taskUid}:
    parameters: [{name: taskUid, in: path, required: true, schema: *count}]
    get: {summary: Read a task, x-action: tasks.get, responses: {"200": {description: The task, content: {application/json: {schema: {$ref: "#/components/schemas/Task"}}}}, default: *error}}
  /keys:
    get: {summary: List keys, x-action: keys.get, parameters: *paging, responses: *listing}
    post:
      summary: Create a key
      x-action: keys.create
      requestBody:
        content:
          application/json:
            schema: {type: object, required: [actions, indexes], properties: {uid: *string, name: &optional {type: [string, "null"]}, description: *optional, actions: *strings, indexes: *strings, expiresAt: *time}}
      responses: {"201": {$ref: "#/components/responses/Object"}, default: *error}
  /keys/{uidOrKey}:
    parameters: [{name: uidOrKey, in: path, required: true, schema: *string}]
    get: {summary: Read a key, x-action: keys.get, responses: *object}
    patch:
      summary: Rename or describe a key
      x-action: keys.update
      requestBody: {content: {application/json: {schema: {type: object, properties: {name: *optional, description: *optional}}}}}
      responses: *object
    delete: {summary: Delete a key, x-action: keys.delete, responses: {"204": {description: Deleted}, default: *error}}
components:
  securitySchemes:
    key: {type: http, scheme: bearer}
  requestBodies:
    Index: {content: {application/json: {schema: {type: object, properties: {uid: *string, primaryKey: *optional}}}}}
  responses:
    Object: {description: What was asked for, content: {application/json: {schema: &anyObject {type: object}}}}
    Listing:
      description: One page of a list
      content: {application/json: {schema: {type: object, properties: {results: {type: array, items: *anyObject}, offset: *count, limit: *count, total: *count}}}}
    Receipt:
      description: The task is on the disk
      content: {application/json: {schema: {type: object, properties: {taskUid: *count, indexUid: *optional, status: *string, type: *string, enqueuedAt: *time}}}}
    Error:
      description: A refusal or a fault
      content: {application/json: {schema: {type: object, properties: {message: *string, code: *string, type: *string, link: *string}}}}
  schemas:
    Search:
      type: object
      properties:
        q: *string
        syntax: {enum: [lenient, plain, strict]}
        offset: *count
        limit: *count
        page: *count
        hitsPerPage: *count
        filter: *filter
        facets: *strings
        sort: *strings
        distinct: *string
        matchingStrategy: {enum: [last, all, frequency]}
        attributesToSearchOn: *strings
        attributesToRetrieve: *strings
        attributesToHighlight: *strings
        attributesToCrop: *strings
        highlightPreTag: *string
        highlightPostTag: *string
        cropMarker: *string
        cropLength: *count
        showMatchesPosition: *boolean
        showMissingWords: *boolean
        showRankingScore: *boolean
        rankingScoreThreshold: {type: number, minimum: 0, maximum: 1}
        escapeHTML: *boolean
    Result:
      type: object
      properties:
        hits: {type: array, items: *anyObject}
        query: *string
        suggestion: *string
        noFullMatch: *boolean
        processingTimeMs: *count
        offset: *count
        limit: *count
        estimatedTotalHits: *count
        page: *count
        hitsPerPage: *count
        totalHits: *count
        totalPages: *count
        facetDistribution: *anyObject
        facetStats: *anyObject
    Settings:
      type: object
      properties:
        displayedAttributes: *strings
        searchableAttributes: *strings
        filterableAttributes: *strings
        sortableAttributes: *strings
        rankingRules: *strings
        stopWords: *strings
        synonyms: {type: object, additionalProperties: *strings}
        distinctAttribute: *optional
        typoTolerance:
          type: object
          properties:
            enabled: *boolean
            minWordSizeForTypos: {type: object, properties: {oneTypo: *count, twoTypos: *count}}
            disableOnWords: *strings
            disableOnAttributes: *strings
            disableOnNumbers: *boolean
        faceting: {type: object, properties: {maxValuesPerFacet: *count, sortFacetValuesBy: {type: object, additionalProperties: {enum: [alpha, count]}}}}
        pagination: {type: object, properties: {maxTotalHits: *count}}
        prefixSearch: {enum: [indexingTime, disabled]}
        facetSearch: *boolean
        language: *string
    Task:
      type: object
      properties:
        uid: *count
        indexUid: *optional
        status: {enum: [enqueued, processing, succeeded, failed]}
        type: *string
        details: {type: [object, "null"]}
        error: {type: [object, "null"]}
        duration: *optional
        enqueuedAt: *time
        startedAt: *time
        finishedAt: *time
