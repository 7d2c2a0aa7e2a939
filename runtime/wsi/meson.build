runtime_sources += files('presentable_memory.cpp')
