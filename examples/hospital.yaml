# A hospital with three layers of roles. All its people and records are fictional.
# Its tests are the simulator's examples. Each names its own instant, so it holds on any date.
format: 1
settings:
  timezone: America/New_York

attributes:
  user:
    position: { type: string, values: [nurse, doctor, pharmacist, technician, clerk, manager, student], description: The job in the staff list. }
    grade: { type: integer, description: "Seniority, from 1 to 9." }
    wards: { type: list, values: [oncology, cardiology, pediatrics, emergency, surgery], description: The wards that this person works on. }
    manager: { type: string, description: The id of the person whom they report to. }
    onCall: { type: boolean, dynamic: true, description: Sent by the paging system. }
  object:
    ward: { type: string, values: [oncology, cardiology, pediatrics, emergency, surgery] }
    sealed: { type: boolean, description: The patient has asked for the chart to be sealed. }
    controlled: { type: boolean, description: The medicine is a controlled substance. }
    amount: { type: number, description: In dollars. }
    createdBy: { type: string, storeOnly: true, description: The id of the user who raised it. }
  context:
    ip: { type: ip, description: The hospital's own network is 10.0.0.0/8. }
    emergency: { type: boolean, description: The user has declared an emergency. }
    mfa: { type: boolean, description: The user signed in with a second factor. }

objectTypes:
  chart: { operations: [read, write], description: A patient's record. }
  prescription: { operations: [read, write, dispense] }
  lab-result: { operations: [read, record, release] }
  appointment: { operations: [read, book, cancel] }
  rota: { operations: [read, edit], description: Who works which shift on a ward. }
  invoice: { operations: [read, create, approve] }
  handbook: { operations: [read, edit] }
  archive: { operations: [read, purge], guarded: { dynamic: [purge] }, description: "Purging is guarded and no role lists it, so nobody can." }

users:
  # Nurses
  - { id: mina, name: Mina Park, attributes: { position: nurse, grade: 2, wards: [oncology], manager: amara } }
  - { id: noah, name: Noah Stein, attributes: { position: nurse, grade: 5, wards: [cardiology], manager: grace } }
  - { id: amara, name: Amara Eze, attributes: { position: nurse, grade: 6, wards: [oncology], manager: grace } }
  - { id: bruno, name: Bruno Costa, attributes: { position: nurse, grade: 3, wards: [oncology], manager: amara } }
  - { id: chiara, name: Chiara Conti, attributes: { position: nurse, grade: 1, wards: [oncology], manager: amara } }
  - { id: dev, name: Dev Raman, attributes: { position: nurse, grade: 3, wards: [cardiology], manager: noah } }
  - { id: elif, name: Elif Kaya, attributes: { position: nurse, grade: 2, wards: [cardiology], manager: noah } }
  - { id: farid, name: Farid Haddad, attributes: { position: nurse, grade: 4, wards: [cardiology, emergency], manager: noah } }
  - { id: greta, name: Greta Holm, attributes: { position: nurse, grade: 5, wards: [pediatrics], manager: grace } }
  - { id: hana, name: Hana Sato, attributes: { position: nurse, grade: 2, wards: [pediatrics], manager: greta } }
  - { id: ivan, name: Ivan Petrov, attributes: { position: nurse, grade: 3, wards: [pediatrics], manager: greta } }
  - { id: jade, name: Jade Morgan, attributes: { position: nurse, grade: 6, wards: [emergency], manager: grace } }
  - { id: kofi, name: Kofi Mensah, attributes: { position: nurse, grade: 3, wards: [emergency], manager: jade } }
  - { id: lena, name: Lena Vogel, attributes: { position: nurse, grade: 2, wards: [emergency], manager: jade } }
  - { id: mateo, name: Mateo Ruiz, attributes: { position: nurse, grade: 4, wards: [surgery], manager: nia } }
  - { id: nia, name: Nia Brooks, attributes: { position: nurse, grade: 5, wards: [surgery], manager: grace } }
  - { id: oskar, name: Oskar Nowak, attributes: { position: nurse, grade: 1, wards: [surgery], manager: nia } }
  - { id: priya, name: Priya Nair, attributes: { position: nurse, grade: 3, wards: [oncology, surgery], manager: amara } }
  - { id: quinn, name: Quinn Avery, attributes: { position: nurse, grade: 2, wards: [pediatrics, emergency], manager: greta } }
  - { id: seoyeon, name: 김서연, attributes: { position: nurse, grade: 4, wards: [oncology], manager: amara } }
  # Doctors
  - { id: dara, name: Dara Osei, attributes: { position: doctor, grade: 6, wards: [oncology], manager: luca } }
  - { id: remy, name: Remy Abadi, attributes: { position: doctor, grade: 4, wards: [cardiology], manager: luca } }
  - { id: aiko, name: Aiko Mori, attributes: { position: doctor, grade: 8, wards: [cardiology], manager: luca } }
  - { id: bashir, name: Bashir Noor, attributes: { position: doctor, grade: 3, wards: [oncology], manager: luca } }
  - { id: camille, name: Camille Faure, attributes: { position: doctor, grade: 7, wards: [pediatrics], manager: luca } }
  - { id: diego, name: Diego Vega, attributes: { position: doctor, grade: 2, wards: [pediatrics], manager: luca } }
  - { id: esme, name: Esme Clarke, attributes: { position: doctor, grade: 8, wards: [surgery], manager: luca } }
  - { id: felix, name: Felix Braun, attributes: { position: doctor, grade: 4, wards: [surgery], manager: luca } }
  - { id: gita, name: Gita Shah, attributes: { position: doctor, grade: 5, wards: [emergency], onCall: true, manager: luca } }
  - { id: hugo, name: Hugo Laurent, attributes: { position: doctor, grade: 3, wards: [emergency], manager: luca } }
  - { id: ines, name: Inés Ortega, attributes: { position: doctor, grade: 7, wards: [emergency, cardiology], manager: luca } }
  - { id: jonas, name: Jonas Berg, attributes: { position: doctor, grade: 1, wards: [oncology], manager: luca } }
  - { id: keira, name: Keira Doyle, attributes: { position: doctor, grade: 4, wards: [cardiology, surgery], manager: luca } }
  - { id: luca, name: Luca Ferri, attributes: { position: doctor, grade: 9, wards: [oncology, surgery], manager: grace } }
  - { id: gus, name: Gus Lind, disabled: true, attributes: { position: doctor, grade: 5, wards: [cardiology], manager: luca } }
  # Pharmacy and laboratory
  - { id: paul, name: Paul Roux, attributes: { position: pharmacist, grade: 3, manager: rosa } }
  - { id: rosa, name: Rosa Marín, attributes: { position: pharmacist, grade: 6, manager: grace } }
  - { id: samir, name: Samir Aziz, attributes: { position: pharmacist, grade: 2, manager: rosa } }
  - { id: tess, name: Tess Whitlock, attributes: { position: pharmacist, grade: 4, manager: rosa } }
  - { id: uma, name: Uma Iyer, attributes: { position: technician, grade: 5, manager: grace } }
  - { id: viktor, name: Viktor Hale, attributes: { position: technician, grade: 2, manager: uma } }
  - { id: wen, name: Wen Zhao, attributes: { position: technician, grade: 3, manager: uma } }
  - { id: ximena, name: Ximena Soto, attributes: { position: technician, grade: 1, manager: uma } }
  - { id: yusuf, name: Yusuf Demir, attributes: { position: technician, grade: 4, manager: uma } }
  # Offices
  - { id: cleo, name: Cleo Marsh, attributes: { position: clerk, grade: 3, manager: henrik } }
  - { id: zoe, name: Zoe Lambert, attributes: { position: clerk, grade: 2, manager: henrik } }
  - { id: arlo, name: Arlo Finch, attributes: { position: clerk, grade: 1, manager: henrik } }
  - { id: bea, name: Bea Novak, attributes: { position: clerk, grade: 4, manager: henrik } }
  - { id: cyrus, name: Cyrus Tan, attributes: { position: clerk, grade: 2, manager: henrik } }
  - { id: dina, name: Dina Sorel, attributes: { position: clerk, grade: 3, manager: henrik } }
  - { id: emil, name: Emil Varga, attributes: { position: clerk, grade: 5, manager: henrik } }
  - { id: freya, name: Freya Dunn, attributes: { position: clerk, grade: 1, manager: henrik } }
  - { id: grace, name: Grace Okafor, attributes: { position: manager, grade: 8 } }
  - { id: henrik, name: Henrik Dahl, attributes: { position: manager, grade: 7, manager: grace } }
  - { id: isla, name: Isla Reid, attributes: { position: manager, grade: 6, manager: grace } }
  # Students and agency staff
  - { id: jin, name: Jin Seo, attributes: { position: student, grade: 1, wards: [pediatrics], manager: greta } }
  - { id: kai, name: Kai Manu, attributes: { position: student, grade: 1, wards: [surgery], manager: nia } }
  - { id: lotte, name: Lotte Visser, attributes: { position: student, grade: 1, wards: [oncology], manager: amara } }
  - { id: "007", name: Locum Nurse, attributes: { wards: [cardiology], manager: noah } }
  - { id: "008", name: Winter Locum, attributes: { wards: [emergency], manager: jade } }

objects:
  - { type: chart, id: onc-1, attributes: { ward: oncology, sealed: false } }
  - { type: chart, id: onc-2, attributes: { ward: oncology, sealed: true } }
  - { type: chart, id: onc-3, attributes: { ward: oncology, sealed: false } }
  - { type: chart, id: car-1, attributes: { ward: cardiology, sealed: false } }
  - { type: chart, id: car-2, attributes: { ward: cardiology, sealed: false } }
  - { type: chart, id: ped-1, attributes: { ward: pediatrics, sealed: false } }
  - { type: chart, id: ped-2, attributes: { ward: pediatrics, sealed: true } }
  - { type: chart, id: emg-1, attributes: { ward: emergency, sealed: false } }
  - { type: chart, id: sur-1, attributes: { ward: surgery, sealed: false } }
  - { type: prescription, id: rx-1, attributes: { controlled: false, createdBy: dara } }
  - { type: prescription, id: rx-2, attributes: { controlled: true, createdBy: aiko } }
  - { type: lab-result, id: lab-1, attributes: { ward: oncology } }
  - { type: appointment, id: apt-1, attributes: { ward: pediatrics } }
  - { type: rota, id: oncology, attributes: { ward: oncology } }
  - { type: rota, id: cardiology, attributes: { ward: cardiology } }
  - { type: invoice, id: inv-1, attributes: { amount: 900, createdBy: zoe } }
  - { type: invoice, id: inv-2, attributes: { amount: 48000, createdBy: zoe } }
  - { type: invoice, id: inv-3, attributes: { amount: 240, createdBy: cleo } }
  - { type: handbook, id: main }
  - { type: archive, id: "2019" }

staticRoles:
  staff:
    description: Everyone in the staff list.
    rule: has(user.position)
    permissions: { handbook: [read], rota: [read] }
  clinician:
    description: What all who treat patients share.
    inherits: [staff]
    permissions: { chart: [read], prescription: [read], lab-result: [read], appointment: [read] }
  nurse:
    description: Nurses on the staff list, and agency nurses for as long as they are booked.
    rule: user.position == "nurse"
    members:
      - { user: "007", from: "2020-01-01T00:00:00Z", until: "2100-01-01T00:00:00Z" }
      - { user: "008", from: "2025-12-01T00:00:00Z", until: "2026-03-01T00:00:00Z" }
    inherits: [clinician]
  charge-nurse:
    description: Leads a ward's nurses, and may lend the role to a deputy.
    rule: user.position == "nurse" && user.grade >= 5
    inherits: [nurse]
    permissions: { chart: [write], rota: [edit] }
    delegable: true
  prescriber:
    description: May write prescriptions. In an emergency, a charge nurse can take it for an hour.
    permissions: { prescription: [write] }
    owners: [luca]
    requestable: { by: [charge-nurse], approvals: [], maxDuration: PT1H }
  doctor:
    description: Diagnoses and treats.
    rule: user.position == "doctor"
    inherits: [clinician, prescriber]
    permissions: { chart: ["*"] }
  consultant:
    description: A senior doctor.
    rule: user.position == "doctor" && user.grade >= 7
    inherits: [doctor]
    permissions: { lab-result: [release], rota: [edit] }
    delegable: true
  dispenser:
    description: Hands out medicines. Remy was added by hand, against the rules.
    rule: user.position == "pharmacist"
    members: [remy]
    permissions: { prescription: [read, dispense] }
  lab-technician:
    description: Runs tests and records their results.
    rule: user.position == "technician"
    inherits: [staff]
    permissions: { lab-result: [read, record] }
  receptionist:
    description: Keeps the appointment book.
    members: [arlo, cyrus, dina, freya]
    permissions: { appointment: ["*"] }
    owners: [bea]
    requestable: { by: [nurse, invoice-clerk], approvals: [manager, owner], maxDuration: P5D }
  invoice-clerk:
    description: Raises invoices.
    members: [cleo, zoe, bea]
    permissions: { invoice: [read, create] }
  invoice-approver:
    description: Approves invoices that others raised.
    members: [cleo, dara, emil]
    permissions: { invoice: [read, approve] }
  finance-manager:
    description: Approves invoices of any size.
    members: [grace, henrik]
    inherits: [invoice-approver, staff]
    delegable: true
  archivist:
    description: Keeps the archive and the handbook.
    members: [emil, isla]
    permissions: { archive: ["*"], handbook: [edit] }
    owners: [grace]

dynamicRoles:
  day-shift:
    description: Weekdays, from inside the hospital.
    staticRoles: [clinician]
    schedule: { windows: [{ days: [mon, tue, wed, thu, fri], from: "07:00", until: "19:00" }] }
    rule: inCidr(context.ip, "10.0.0.0/8")
    permissions: { chart: [read, write] }
  night-shift:
    description: Those on the night rota. A night belongs to the day it starts on.
    members: [bruno, elif, ivan, jade, kofi, nia, seoyeon, hugo]
    schedule: { windows: [{ from: "19:00", until: "07:00" }] }
    rule: inCidr(context.ip, "10.0.0.0/8")
    permissions: { chart: [read, write] }
  on-call:
    description: A doctor who is on call, or has declared an emergency, works at any hour and from anywhere.
    staticRoles: [doctor]
    rule: user.onCall || context.emergency
    inherits: [day-shift]
  pharmacy-hours:
    description: While the pharmacy is open.
    staticRoles: [dispenser]
    schedule:
      windows:
        - { days: [mon, tue, wed, thu, fri], from: "08:00", until: "20:00" }
        - { days: [sat], from: "09:00", until: "13:00" }
    permissions: { prescription: [dispense] }
  office-approval:
    description: Approving from inside the hospital.
    everyone: true
    rule: inCidr(context.ip, "10.0.0.0/8")
    permissions: { invoice: [approve] }
  remote-approval:
    description: Approving from outside, with a second factor.
    everyone: true
    rule: '!inCidr(context.ip, "10.0.0.0/8") && context.mfa'
    permissions: { invoice: [approve] }

objectRoles:
  own-ward:
    description: The open charts of one's own wards.
    everyone: true
    rule: object.ward in user.wards && !object.sealed
    permissions: { chart: [read, write] }
  emergency-chart:
    description: In an emergency a doctor may read any chart, a sealed one too.
    staticRoles: [doctor]
    rule: context.emergency
    permissions: { chart: [read] }
  own-rota:
    description: The rota of one's own wards.
    everyone: true
    rule: object.ward in user.wards
    permissions: { rota: [edit] }
  dispensable:
    description: Controlled substances need a senior pharmacist.
    staticRoles: [dispenser]
    rule: '!object.controlled || user.grade >= 4'
    permissions: { prescription: [dispense] }
  small-invoice:
    description: Up to 1,000 dollars, and never one's own.
    staticRoles: [invoice-approver]
    rule: object.amount <= 1000 && object.createdBy != user.id
    permissions: { invoice: [approve] }
  any-invoice:
    description: Any amount, and never one's own.
    staticRoles: [finance-manager]
    rule: object.createdBy != user.id
    inherits: [small-invoice]

constraints:
  prescribe-or-dispense:
    description: Nobody both prescribes and hands out medicines.
    roles: [prescriber, dispenser]
  raise-or-approve:
    description: One session raises invoices or approves them, never both.
    roles: [invoice-clerk, invoice-approver]
    scope: session
  doctors-approve-on-site:
    description: A doctor who approves invoices does so from inside the hospital.
    roles: [doctor, invoice-approver]
    under: remote-approval

delegations:
  - { role: charge-nurse, by: noah, to: dev, from: "2020-01-01T00:00:00Z", until: "2100-01-01T00:00:00Z" }

tests:
  - { name: "Day shift: a nurse reads a chart on her ward", user: mina, operation: read, object: &onc { type: chart, id: onc-1 }, context: &inside { ip: 10.1.2.3 }, at: &monday "2026-03-02T15:00:00Z", expect: allow }
  - { name: "Day shift: not from home", user: mina, operation: read, object: *onc, context: { ip: 203.0.113.9 }, at: *monday, expect: deny, reason: no_dynamic_role }
  - { name: "Day shift: not another ward's chart", user: mina, operation: read, object: &car { type: chart, id: car-1 }, context: *inside, at: *monday, expect: deny, reason: no_object_role }
  - { name: "Day shift: a junior nurse cannot write", user: mina, operation: write, object: *onc, context: *inside, at: *monday, expect: deny, reason: no_static_role }
  - { name: "Night shift: it runs past midnight", user: bruno, operation: read, object: *onc, context: *inside, at: &night "2026-03-04T07:30:00Z", expect: allow }
  - { name: "Night shift: all three layers refuse a day nurse", user: mina, operation: write, object: *car, context: *inside, at: *night, expect: deny, reason: no_static_role }
  - { name: "Emergency: a doctor opens a sealed chart at night", user: dara, operation: read, object: &sealed { type: chart, id: onc-2 }, context: { emergency: true }, at: *night, expect: allow }
  - { name: "Emergency: without one, the chart stays sealed", user: dara, operation: read, object: *sealed, context: *inside, at: *monday, expect: deny, reason: no_object_role }
  - { name: "Delegation: a deputy writes as charge nurse", user: dev, operation: write, object: *car, context: *inside, at: *monday, expect: allow }
  - { name: "Conflict: a doctor who also dispenses loses both roles", user: remy, operation: write, object: { type: prescription, id: rx-1 }, at: *monday, expect: deny, reason: no_static_role }
  - { name: "Invoices: a clerk who also approves must choose", user: cleo, operation: approve, object: &invoice { type: invoice, id: inv-1 }, context: *inside, at: *monday, expect: deny, reason: no_static_role }
  - { name: "Invoices: she approves in a session with that role alone", user: cleo, activeRoles: [invoice-approver], operation: approve, object: *invoice, context: *inside, at: *monday, expect: allow }
  - { name: "Invoices: a doctor is barred from approving remotely", user: dara, operation: approve, object: *invoice, context: { ip: 203.0.113.9, mfa: true }, at: *monday, expect: deny, reason: no_dynamic_role }
  - { name: "Pharmacy: a controlled substance needs a senior", user: samir, operation: dispense, object: { type: prescription, id: rx-2 }, at: *monday, expect: deny, reason: no_object_role }
  - { name: "Leavers: a locum's booking has ended", user: "008", operation: read, object: &book { type: handbook, id: main }, at: *monday, expect: deny, reason: no_static_role }
  - { name: "Leavers: a disabled doctor gets nothing", user: gus, operation: read, object: *book, at: *monday, expect: deny, reason: user_disabled }
  - { name: "Archive: a guard with no role stops everyone", user: isla, operation: purge, object: { type: archive, id: "2019" }, at: *monday, expect: deny, reason: no_dynamic_role }
