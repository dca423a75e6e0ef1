# A doctor who states an emergency may read any chart at any hour. The people are fictional.
format: 1
attributes:
  user:
    ward: string
  object:
    ward: string
  context:
    emergencyReason: string
objectTypes:
  chart: { operations: [read, write] }
users:
  - { id: dara, attributes: { ward: oncology } }
  - { id: mina, attributes: { ward: oncology } }
staticRoles:
  doctor:
    members: [dara]
    permissions: { chart: [read, write] }
  nurse:
    members: [mina]
    permissions: { chart: [read] }
dynamicRoles:
  day-shift:
    everyone: true
    schedule: { windows: [{ from: "07:00", until: "19:00" }] }
    permissions: { chart: [read, write] }
  emergency-hours:
    staticRoles: [doctor]
    rule: context.emergencyReason != ""
    permissions: { chart: [read] }
objectRoles:
  own-ward:
    everyone: true
    rule: object.ward == user.ward
    permissions: { chart: [read, write] }
  emergency-chart:
    staticRoles: [doctor]
    rule: context.emergencyReason != ""
    permissions: { chart: [read] }

tests:
  - name: by day a doctor writes a chart on her ward
    user: dara
    operation: write
    object: &oncology { type: chart, id: onc-1, attributes: { ward: oncology } }
    at: &noon "2026-03-02T12:00:00Z"
    expect: allow
  - name: without an emergency she cannot read another ward's chart
    user: dara
    operation: read
    object: &cardiology { type: chart, id: car-1, attributes: { ward: cardiology } }
    at: *noon
    expect: deny
    reason: no_object_role
  - name: without an emergency she cannot read at night
    user: dara
    operation: read
    object: *oncology
    at: &night "2026-03-02T03:00:00Z"
    expect: deny
    reason: no_dynamic_role
  - name: in an emergency she reads another ward's chart at night
    user: dara
    operation: read
    object: *cardiology
    context: &emergency { emergencyReason: Cardiac arrest in bed 4 }
    at: *night
    expect: allow
  - name: an empty reason is no emergency
    user: dara
    operation: read
    object: *cardiology
    context: { emergencyReason: "" }
    at: *night
    expect: deny
    reason: no_dynamic_role
  - name: an emergency does not open writing
    user: dara
    operation: write
    object: *cardiology
    context: *emergency
    at: *noon
    expect: deny
    reason: no_object_role
  - name: a nurse is not eligible for emergency access
    user: mina
    operation: read
    object: *cardiology
    context: *emergency
    at: *noon
    expect: deny
    reason: no_object_role
