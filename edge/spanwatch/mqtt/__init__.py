"""The formats of MQTT messages, and the connections to brokers."""
