# People read and edit their own timesheets, and payroll reads them all. The people are fictional.
format: 1
attributes:
  object:
    owner: string
objectTypes:
  timesheet: { operations: [read, edit] }
users: [{ id: ada }, { id: ben }, { id: pia }]
staticRoles:
  employee:
    members: [ada, ben]
    permissions: { timesheet: [read, edit] }
  payroll:
    members: [pia]
    inherits: [employee]
objectRoles:
  own-timesheet:
    everyone: true
    rule: object.owner == user.id
    permissions: { timesheet: [read, edit] }
  any-timesheet:
    staticRoles: [payroll]
    permissions: { timesheet: [read] }

tests:
  - name: Ada edits her own timesheet
    user: ada
    operation: edit
    object: &adas { type: timesheet, id: t-1, attributes: { owner: ada } }
    expect: allow
  - name: Ben cannot read Ada's timesheet
    user: ben
    operation: read
    object: *adas
    expect: deny
    reason: no_object_role
  - name: payroll reads anyone's timesheet
    user: pia
    operation: read
    object: *adas
    expect: allow
  - name: payroll cannot edit someone else's timesheet
    user: pia
    operation: edit
    object: *adas
    expect: deny
    reason: no_object_role
  - name: a timesheet with no owner is nobody's own
    user: ada
    operation: read
    object: { type: timesheet, id: t-2 }
    expect: deny
    reason: no_object_role
