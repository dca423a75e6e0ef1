# A clinic that uses every construct. All its people and records are fictional.
# Each period ended by 2021 or lasts until 2200, and the zone has no daylight saving, so no answer depends on the date.
format: 1
settings: { timezone: Asia/Seoul, sessions: required, subjectTypes: [user, employee] }

attributes:
  user:
    job: { type: string, values: [nurse, doctor, clerk], description: From the staff list. }
    level: integer
    wards: { type: list, values: [east, west] }
    hiredAt: timestamp
    workload: number
    desk: ip
    onCall: { type: boolean, dynamic: true }
  object:
    ward: string
    sealed: boolean
    amount: number
    createdBy: { type: string, storeOnly: true }
  action:
    copies: integer
  context:
    ip: ip
    emergency: boolean

objectTypes:
  record: { operations: [read, write], description: A patient's chart. }
  invoice: { operations: [create, approve] }
  archive: { operations: [read, purge], guarded: { dynamic: [read, purge], object: [purge] } }

users:
  - id: mina
    name: Mina Park
    attributes: { job: nurse, level: 2, wards: [east], hiredAt: "2019-05-01T00:00:00Z", workload: 0.8, desk: 10.1.2.3 }
  - { id: 서연, name: 김서연, attributes: { job: nurse, level: 6, wards: [east, west] } }
  - { id: ines, name: Inés Ortega, attributes: { job: doctor, level: 7, wards: [west], onCall: true } }
  - { id: remy, attributes: { job: doctor, level: 3, wards: [east], desk: "2001:db8::1" } }
  - { id: gus, disabled: true, attributes: { job: doctor } }
  - { id: cleo, attributes: { job: clerk } }
  - { id: zoe, attributes: { job: clerk } }
  - { id: "007", name: 'A locum, "on loan" \ 🩺' }
  - { id: agency/a:b }
  - { id: leaver }

objects:
  - { type: record, id: east-1, attributes: { ward: east, sealed: false } }
  - { type: record, id: 서쪽-1, attributes: { ward: west, sealed: true } }
  - { type: invoice, id: inv-1, attributes: { amount: 900.5, createdBy: zoe } }
  - { type: archive, id: "2019" }

staticRoles:
  visitor: { everyone: true, permissions: { archive: [read] } }
  carer: { description: All who treat patients., permissions: { record: [read] } }
  nurse:
    rule: user.job == "nurse"
    inherits: [carer]
    members:
      - { user: "007", from: "2018-01-01T00:00:00Z", until: "2019-01-01T00:00:00Z" }
      - { user: "007", from: "2020-01-01T00:00:00Z", until: "2200-01-01T00:00:00Z" }
      - { user: agency/a:b, from: "2200-01-01T00:00:00Z" }
      - leaver
  charge-nurse:
    rule: user.job == "nurse" && user.level >= 5
    inherits: [nurse]
    permissions: { record: [write] }
    delegable: true
  doctor: { rule: user.job == "doctor", inherits: [carer], permissions: { record: ["*"] } }
  약사: { members: [remy] }
  invoice-clerk: { members: [cleo, zoe], permissions: { invoice: [create] } }
  invoice-approver: { members: [cleo, ines], permissions: { invoice: [approve] } }

dynamicRoles:
  days:
    staticRoles: [carer]
    schedule: { windows: [{ days: [mon, tue, wed, thu, fri], from: "07:00", until: "19:00" }] }
    rule: inCidr(context.ip, "10.0.0.0/8")
    permissions: { record: [read, write] }
  night-shift:
    members: [{ user: 서연, until: "2200-01-01T00:00:00Z" }]
    schedule: { timezone: Asia/Tokyo, windows: [{ from: "19:00", until: "07:00" }] }
    permissions: { record: [read] }
  on-call: { staticRoles: [doctor], rule: user.onCall || context.emergency, inherits: [days] }
  approval: { everyone: true, rule: action.copies <= 3, permissions: { invoice: [approve] } }

objectRoles:
  own-ward: { everyone: true, rule: object.ward in user.wards && !object.sealed, permissions: { record: ["*"] } }
  any-ward: { members: [ines], rule: context.emergency, inherits: [own-ward] }
  small-invoice:
    staticRoles: [invoice-approver]
    rule: object.amount <= 1000 && object.createdBy != user.id
    permissions: { invoice: [approve] }

constraints:
  prescribe-or-dispense: { description: Remy breaks this one., roles: [doctor, 약사] }
  raise-or-approve: { roles: [invoice-clerk, invoice-approver], scope: session }
  doctors-do-not-approve: { roles: [doctor, invoice-approver], max: 1, under: approval }

delegations:
  - { role: charge-nurse, by: 서연, to: mina, from: "2020-01-01T00:00:00Z", until: "2200-01-01T00:00:00Z" }

tests:
  - name: A clerk raises an invoice
    user: zoe
    operation: create
    object: { type: invoice, id: new }
    at: "2026-03-02T01:00:00Z"
    activeRoles: [invoice-clerk]
    expect: allow
  - name: Nobody approves their own invoice
    user: cleo
    operation: approve
    object: { type: invoice, id: new, attributes: { amount: 10 } }
    context: { emergency: false }
    userAttributes: { onCall: false }
    actionAttributes: { copies: 1 }
    at: "2026-03-02T01:00:00Z"
    activeRoles: [invoice-approver]
    expect: deny
    reason: no_object_role
