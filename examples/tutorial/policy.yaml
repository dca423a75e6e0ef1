# The policy of an expenses application. Its people are fictional.
format: 1

objectTypes:
  report: { operations: [read, approve] }
users: [{ id: ada }, { id: ben }, { id: cyd }]
staticRoles:
  employee:
    members: [ada, ben]
    permissions: { report: [read] }
  manager:
    members: [cyd]
    inherits: [employee]
    permissions: { report: [approve] }

attributes:
  object:
    owner: string
  context:
    mfa: boolean
objectRoles:
  own-report:
    everyone: true
    rule: object.owner == user.id
    permissions: { report: [read] }
  someone-elses-report:
    staticRoles: [manager]
    rule: object.owner != user.id
    permissions: { report: [read, approve] }

dynamicRoles:
  second-factor:
    everyone: true
    rule: context.mfa
    permissions: { report: [approve] }

tests:
  - name: a manager approves an employee's report
    user: cyd
    operation: approve
    object: { type: report, id: "1", attributes: { owner: ada } }
    context: { mfa: true }
    expect: allow
  - name: a manager cannot approve their own report
    user: cyd
    operation: approve
    object: { type: report, id: "3", attributes: { owner: cyd } }
    context: { mfa: true }
    expect: deny
    reason: no_object_role
