# Each user has a role in each tenant, with one list of tenants for each role. The people and tenants are fictional.
format: 1
attributes:
  user:
    adminOf: list
    viewerOf: list
  object:
    tenant: string
objectTypes:
  project: { operations: [read, write] }
users:
  - { id: ada, attributes: { adminOf: [north], viewerOf: [south] } }
  - { id: ben, attributes: { viewerOf: [north] } }
staticRoles:
  admin:
    rule: size(user.adminOf) > 0
    permissions: { project: [read, write] }
  viewer:
    rule: size(user.viewerOf) > 0
    permissions: { project: [read] }
objectRoles:
  administered-tenant:
    staticRoles: [admin]
    rule: object.tenant in user.adminOf
    permissions: { project: [read, write] }
  viewed-tenant:
    staticRoles: [viewer]
    rule: object.tenant in user.viewerOf
    permissions: { project: [read] }

tests:
  - name: Ada writes in north, where she is an admin
    user: ada
    operation: write
    object: &north { type: project, id: n-1, attributes: { tenant: north } }
    expect: allow
  - name: Ada reads in south, where she is a viewer
    user: ada
    operation: read
    object: &south { type: project, id: s-1, attributes: { tenant: south } }
    expect: allow
  - name: Ada cannot write in south, where she is only a viewer
    user: ada
    operation: write
    object: *south
    expect: deny
    reason: no_object_role
  - name: a request cannot add a tenant to her list
    user: ada
    userAttributes: { adminOf: [north, south] }
    operation: write
    object: *south
    expect: deny
    reason: no_object_role
  - name: Ben is an admin nowhere, so he cannot write
    user: ben
    operation: write
    object: *north
    expect: deny
    reason: no_static_role
  - name: Ben cannot read in a tenant where he has no role
    user: ben
    operation: read
    object: *south
    expect: deny
    reason: no_object_role
