type: post
layout: post.vto
