package org.riskset.access;

/**
 * Who sent a request.
 *
 * @param id stable and unique; it scopes their idempotency keys
 * @param name what the log shows as {@code recordedBy}
 */
public record Caller(String id, String name) {}
