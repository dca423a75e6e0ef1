# Refunds are issued only in office hours, and only after a second factor. The people are fictional.
format: 1
settings:
  timezone: Europe/London
attributes:
  context:
    mfa: boolean
objectTypes:
  order: { operations: [read, refund] }
users: [{ id: sam }, { id: tia }]
staticRoles:
  support:
    members: [sam]
    permissions: { order: [read, refund] }
dynamicRoles:
  office-hours-with-mfa:
    staticRoles: [support]
    schedule:
      windows: [{ days: [mon, tue, wed, thu, fri], from: "09:00", until: "17:00" }]
    rule: context.mfa
    permissions: { order: [refund] }

tests:
  - name: Sam refunds on a Monday morning with a second factor
    user: sam
    operation: refund
    object: &order { type: order, id: o-1 }
    context: { mfa: true }
    at: &monday "2026-03-02T10:00:00Z"
    expect: allow
  - name: office hours alone are not enough
    user: sam
    operation: refund
    object: *order
    context: { mfa: false }
    at: *monday
    expect: deny
    reason: no_dynamic_role
  - name: a second factor alone is not enough
    user: sam
    operation: refund
    object: *order
    context: { mfa: true }
    at: &saturday "2026-03-07T10:00:00Z"
    expect: deny
    reason: no_dynamic_role
  - name: a request that says nothing about a second factor is denied
    user: sam
    operation: refund
    object: *order
    at: *monday
    expect: deny
    reason: no_dynamic_role
  - name: in summer the office closes at 16:00 UTC
    user: sam
    operation: refund
    object: *order
    context: { mfa: true }
    at: "2026-07-06T16:00:00Z"
    expect: deny
    reason: no_dynamic_role
  - name: reading is not guarded, so it works at any time
    user: sam
    operation: read
    object: *order
    at: *saturday
    expect: allow
  - name: meeting the conditions grants nothing to someone outside support
    user: tia
    operation: refund
    object: *order
    context: { mfa: true }
    at: *monday
    expect: deny
    reason: no_static_role
