blueprint:
  name: Show an entity on a glyphd display
  description: >-
    Keeps an entity's state, with its unit, on a page of a display. The page shows dashes while the
    entity has no value, and once Home Assistant has been silent for 15 minutes.
  domain: automation
  homeassistant:
    min_version: 2024.12.0
  input:
    entity:
      name: Entity
      selector:
        entity:
    display:
      name: Display
      selector:
        device:
          filter:
            integration: mqtt
            manufacturer: glyphd
    page:
      name: Page
      description: >-
        Up to 32 letters, digits, _ and -. Pages take turns. Left empty, it is named after the
        entity.
      default: ""
      selector:
        text:
    with_unit:
      name: Show the unit
      description: Without it, more digits fit. Seven segments cannot draw every unit.
      default: true
      selector:
        boolean:

mode: queued
max: 100

trigger_variables:
  display: !input display

variables:
  entity: !input entity
  page: !input page
  with_unit: !input with_unit

triggers:
  - trigger: state
    entity_id: !input entity
  - trigger: homeassistant
    event: start
  # The display is back, after glyphd or the broker was away.
  - trigger: template
    value_template: "{{ device_entities(display) | select('has_value') | list | count > 0 }}"
  # A value that holds steady is not stale.
  - trigger: time_pattern
    minutes: /5

actions:
  - action: mqtt.publish
    data:
      # A display's serial number is its topic, and is known also while glyphd is not running.
      topic: >-
        {{ device_attr(display, 'serial_number') }}/pages/{{ page or entity.split('.')[1][-32:] }}/set
      retain: true
      payload: >-
        {% set value = states(entity, rounded=true) %}
        {% set unit = state_attr(entity, 'unit_of_measurement') %}
        {% set places = value | regex_findall('^-?[0-9]+[.]([0-9]{1,20})$') %}
        {% if not has_value(entity) %}
          {% set content = {'number': none} %}
        {% elif value | is_number %}
          {% set content = dict({'number': value}, **({'unit': unit} if unit and with_unit else {})) %}
          {% set content = dict(content, decimals=places[0] | length) if places else content %}
        {% else %}
          {% set content = {'text': value} %}
        {% endif %}
        {{ dict(content, stale_after='15m') | to_json }}
