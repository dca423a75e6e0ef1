# DO NOT COPY: this policy leaks. roles-per-tenant.yaml is the right one. The people and tenants are fictional.
format: 1
attributes:
  user:
    tenants: list
  object:
    tenant: string
objectTypes:
  project: { operations: [read, write] }
users:
  - { id: ada, attributes: { tenants: [north, south] } }
staticRoles:
  admin: { members: [ada], permissions: { project: [read, write] } } # meant for north
  viewer: { members: [ada], permissions: { project: [read] } } # meant for south
objectRoles:
  own-tenant:
    everyone: true
    rule: object.tenant in user.tenants
    permissions: { project: [read, write] }

tests:
  - name: "the leak: Ada writes in south, where she should only be a viewer"
    user: ada
    operation: write
    object: { type: project, id: s-1, attributes: { tenant: south } }
    expect: allow
  - name: Ada is kept out of a third tenant, so the policy looks right
    user: ada
    operation: read
    object: { type: project, id: w-1, attributes: { tenant: west } }
    expect: deny
    reason: no_object_role
