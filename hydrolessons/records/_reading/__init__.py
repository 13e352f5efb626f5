"""The stages of reading a file: ``_source`` → ``_cells`` → ``_table`` → ``_time``, ``_columns``,
``_numbers`` → ``_periods``. ``_reader.py`` joins them."""
