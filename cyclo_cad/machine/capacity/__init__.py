"""What a machine can do: its largest payload, its top speed, and the chart of payload against offset."""
