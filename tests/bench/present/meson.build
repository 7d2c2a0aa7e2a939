executable('present_bench', 'present_bench.cpp', dependencies: [wsi_client_dep, vitrine_dep], link_args: static_link_args)
executable('video_bench', 'video_bench.cpp', dependencies: [wsi_client_dep, vitrine_dep], link_args: static_link_args)
